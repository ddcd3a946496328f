namespace Morozov.Numerics.Meshes.Joints;

/// <summary>One cell at a time, as the half-spaces inside its sides. They are worked out when first needed.</summary>
internal sealed class CellSides(SimplexMesh mesh)
{
    private readonly int _corners = mesh.Dimension + 1;
    private readonly (Position Origin, Position Inward)[] _sides = new (Position, Position)[4];
    private readonly Position[] _polygon = new Position[16], _clipped = new Position[16];
    private Simplex _cell;
    private double _height;

    /// <summary>The least distance of a corner from the opposite side.</summary>
    public double Height => _height > 0 ? _height : _height = Measure();

    public void MoveTo(int cell) => (_cell, _height) = (mesh.Cells[cell], 0);

    /// <summary>How far a place is inside the side opposite a corner. It needs <see cref="Height"/> to have been asked.</summary>
    public double Depth(int side, Position place) => _sides[side].Inward.Dot(place - _sides[side].Origin);

    public bool MayMeet(in Bounds box)
    {
        _ = Height;
        for (var side = 0; side < _corners; side++)
        {
            var (way, low, high) = (_sides[side].Inward, box.Low, box.High);
            if (Depth(side, new(way.X > 0 ? high.X : low.X, way.Y > 0 ? high.Y : low.Y, way.Z > 0 ? high.Z : low.Z)) < 0)
                return false;
        }

        return true;
    }

    /// <summary>
    /// The middle of the part of a facet that lies in the cell, or on one of its sides; null if they share no more than an edge.
    /// </summary>
    /// <param name="facet">Its nodes.</param>
    /// <param name="tolerance">The distance that counts as none.</param>
    /// <param name="onSide">The corner opposite the side on which it lies, or −1.</param>
    public Position? Meet(Simplex facet, double tolerance, out int onSide)
    {
        var count = _corners - 1;
        for (var corner = 0; corner < count; corner++)
            _polygon[corner] = mesh.Nodes[facet[corner]];
        onSide = -1;
        for (var side = 0; side < _corners; side++)
        {
            var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
            for (var corner = 0; corner < count; corner++)
            {
                var depth = Depth(side, _polygon[corner]);
                (least, most) = (double.MinNative(least, depth), double.MaxNative(most, depth));
            }

            if (most > tolerance)
                continue;
            if (least < -tolerance || onSide >= 0)
                return null;
            onSide = side;
        }

        for (var side = 0; side < _corners && count > 0; side++)
            count = side == onSide ? count : Clip(side, count, tolerance);
        return count == 0 ? null : 1.0 / count * _polygon.Take(count).Aggregate((sum, place) => sum + place);
    }

    /// <summary>Keeps what is more than the tolerance inside a side.</summary>
    private int Clip(int side, int count, double tolerance)
    {
        var kept = 0;
        for (var i = 0; i < count && kept + 2 <= _clipped.Length; i++)
        {
            var (from, to) = (_polygon[i], _polygon[(i + 1) % count]);
            var (a, b) = (Depth(side, from) - tolerance, Depth(side, to) - tolerance);
            if (a > 0)
                _clipped[kept++] = from;
            if (a > 0 != b > 0)
                _clipped[kept++] = from + (a / (a - b) * (to - from));
        }

        _clipped.AsSpan(0, kept).CopyTo(_polygon);
        return kept;
    }

    private double Measure()
    {
        var least = double.PositiveInfinity;
        for (var side = 0; side < _corners; side++)
        {
            var origin = mesh.Nodes[_cell[(side + 1) % _corners]];
            var normal = _corners == 2 ? new Position(1) : (mesh.Nodes[_cell[(side + 2) % _corners]] - origin)
                .Cross(_corners == 3 ? new Position(0, 0, 1) : mesh.Nodes[_cell[(side + 3) % _corners]] - origin);
            var height = normal.Dot(mesh.Nodes[_cell[side]] - origin) / normal.Length;
            _sides[side] = (origin, Math.CopySign(1 / normal.Length, height) * normal);
            least = Math.Min(least, Math.Abs(height));
        }

        return least;
    }
}
