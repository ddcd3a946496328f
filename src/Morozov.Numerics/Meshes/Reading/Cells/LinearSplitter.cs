namespace Morozov.Numerics.Meshes.Reading.Cells;

/// <summary>
/// Splits straight elements into simplices. A quadrilateral's own corners decide how it is cut, so the cells on its two sides agree.
/// A solid is then the cones from one point over its faces. Choices rest on places and never on numbers, so that every format gives
/// the same mesh.
/// </summary>
/// <param name="nodes">The nodes, to which centres are added.</param>
/// <param name="dimension">That of the mesh.</param>
/// <param name="fixedEdges">Edges of the file's own simplices, which a quadrilateral beside them must follow.</param>
/// <param name="centresFaces">Whether a quadrilateral is cut in four at its centre, which follows a warped one more closely.</param>
internal sealed class LinearSplitter(SplitNodes nodes, int dimension, HashSet<Edge> fixedEdges, bool centresFaces)
{
    /// <summary>A choice must be better by this share to win, so that rounding decides nothing.</summary>
    private const double Margin = 1e-3;

    /// <summary>A corner is the apex unless its worst cone is poorer than this share of the centre's.</summary>
    private const double PoorestCorner = 0.1;

    private readonly List<Simplex> _faces = [];

    /// <summary>False if the element is so distorted that its simplices would overlap.</summary>
    public bool TrySplit(CellShape shape, ReadOnlySpan<int> corners, List<Simplex> simplices)
    {
        if (shape.Dimension == 3 && !shape.IsSimplex)
            return TrySplitSolid(shape, corners, simplices);
        if (shape.Dimension == 2)
            SplitPolygon(corners, simplices);
        else
            simplices.Add(new Simplex(corners));
        return true;
    }

    /// <summary>Solvers write a triangle as a quadrilateral with a corner twice, and wedges and pyramids likewise as hexahedra.</summary>
    private void SplitPolygon(ReadOnlySpan<int> corners, List<Simplex> triangles)
    {
        Span<int> ring = stackalloc int[4];
        var count = 0;
        for (var i = 0; i < corners.Length; i++)
        {
            if (corners[i] != corners[(i + 1) % corners.Length])
                ring[count++] = corners[i];
        }

        if (count == 3)
        {
            triangles.Add(new Simplex(ring[..3]));
        }
        else if (count == 4 && centresFaces)
        {
            var centre = nodes.Middle(ring, nodes.Mean(ring));
            for (var i = 0; i < 4; i++)
                triangles.Add(new Simplex(ring[i], ring[(i + 1) % 4], centre));
        }
        else if (count == 4)
        {
            var first = DiagonalOf(ring);
            triangles.Add(new Simplex(ring[first], ring[first + 1], ring[first + 2]));
            triangles.Add(new Simplex(ring[first], ring[first + 2], ring[(first + 3) % 4]));
        }
    }

    /// <summary>
    /// 0 or 1, the corner at which it starts. It cuts the wider pair of angles, or else leaves the lowest corner. Faces of solids keep
    /// to the second rule unless they are very skew, since a solid whose faces all do so needs no node at its centre.
    /// </summary>
    private int DiagonalOf(ReadOnlySpan<int> ring)
    {
        for (var first = 0; first < 2 && fixedEdges.Count > 0; first++)
        {
            if (fixedEdges.Contains(Edge.Between(ring[first], ring[first + 2])))
                return first;
        }

        var normal = (nodes[ring[2]] - nodes[ring[0]]).Cross(nodes[ring[3]] - nodes[ring[1]]);
        var (excess, lowest) = (0.0, 0);
        for (var i = 0; i < 4; i++)
        {
            var (ahead, behind) = (nodes[ring[(i + 1) % 4]] - nodes[ring[i]], nodes[ring[(i + 3) % 4]] - nodes[ring[i]]);
            var angle = Math.Atan2(ahead.Cross(behind).Dot(normal), ahead.Dot(behind) * normal.Length);
            excess += (i % 2 == 0 ? 1 : -1) * (angle < 0 ? angle + Math.Tau : angle);
            lowest = Height(ring[i]) < Height(ring[lowest]) ? i : lowest;
        }

        return Math.Abs(excess) < (dimension == 2 ? Margin : 2) ? lowest % 2 : excess > 0 ? 0 : 1;
    }

    private bool TrySplitSolid(CellShape shape, ReadOnlySpan<int> corners, List<Simplex> simplices)
    {
        _faces.Clear();
        Span<int> ring = stackalloc int[4];
        foreach (var side in shape.Sides)
        {
            for (var i = 0; i < side.Length; i++)
                ring[i] = corners[side[i]];
            SplitPolygon(ring[..side.Length], _faces);
        }

        var (centre, volume) = (nodes.Mean(corners), 0.0);
        foreach (var face in _faces)
            volume += Cone(face, centre).Volume;
        if (volume == 0 || !double.IsFinite(volume))
            return false;

        var (apex, best) = (-1, 0.0);
        foreach (var corner in corners)
        {
            var quality = IsOnAllDiagonals(shape, corners, corner) ? WorstCone(corner, nodes[corner], Math.Sign(volume)) : 0;
            if (quality > (1 + Margin) * best || (quality > 0 && quality >= (1 - Margin) * best && Height(corner) < Height(apex)))
                (apex, best) = (corner, quality);
        }

        var ofCentre = WorstCone(-1, centre, Math.Sign(volume));
        if (ofCentre > 0 && best < PoorestCorner * ofCentre)
            apex = nodes.Middle(corners, centre);
        foreach (var face in _faces)
        {
            if (apex >= 0 && face.CornerOf(apex) < 0)
                simplices.Add(new Simplex(face[0], face[1], face[2], apex));
        }

        return apex >= 0;
    }

    /// <summary>Otherwise its cone over half of one of its own faces would be flat.</summary>
    private bool IsOnAllDiagonals(CellShape shape, ReadOnlySpan<int> corners, int apex)
    {
        foreach (var side in shape.Sides)
        {
            var touches = false;
            foreach (var corner in side)
                touches |= corners[corner] == apex;
            foreach (var corner in touches ? side : [])
            {
                if (!AreJoined(apex, corners[corner]))
                    return false;
            }
        }

        return true;
    }

    private bool AreJoined(int node, int other)
    {
        foreach (var face in _faces)
        {
            if (face.CornerOf(node) >= 0 && face.CornerOf(other) >= 0)
                return true;
        }

        return false;
    }

    /// <summary>The least volume over size cubed, which is negative if a cone is inside out.</summary>
    private double WorstCone(int apex, Position place, int orientation)
    {
        var worst = double.PositiveInfinity;
        foreach (var face in _faces)
        {
            if ((apex < 0 || face.CornerOf(apex) < 0) && Cone(face, place) is var (volume, squares))
                worst = Math.Min(worst, orientation * volume / (squares * Math.Sqrt(squares)));
        }

        return double.IsFinite(worst) ? worst : 0;
    }

    private (double Volume, double Squares) Cone(Simplex face, Position apex)
    {
        var (a, b, c) = (nodes[face[0]] - apex, nodes[face[1]] - apex, nodes[face[2]] - apex);
        return (a.Cross(b).Dot(c), (4 * (a.Dot(a) + b.Dot(b) + c.Dot(c))) - (a + b + c).Dot(a + b + c));
    }

    private double Height(int node) => CanonicalOrder.Slant.Dot(nodes[node]);
}
