using Morozov.Numerics.Meshes;
using OxyPlot;

namespace Morozov.Reports.Maps.Sections;

/// <summary>The faces of a solid that can be seen from one direction. Its points are the mesh's nodes.</summary>
internal sealed class SurfaceSection : Section
{
    /// <summary>Faces that meet at more than 40° have an edge of the part between them.</summary>
    private const double CreaseCosine = 0.766;

    /// <summary>A face whose normal has less than this cosine with the line of sight is seen edge on.</summary>
    private const double EdgeOn = 1e-9;

    private readonly SimplexMesh _mesh;
    private readonly Viewpoint _view;
    private readonly DepthBuffer _depths;
    private readonly List<Face> _faces;
    private readonly List<Face> _shown = [];

    public SurfaceSection(SimplexMesh mesh, Viewpoint view)
    {
        (_mesh, _view, _faces) = (mesh, view, [.. Surface.Of(mesh)]);
        Points.AddRange(mesh.Nodes.Select(view.Project));
        (Position, Position, Position) Seen(Face face) =>
            (InView(mesh.Nodes[face.A]), InView(mesh.Nodes[face.B]), InView(mesh.Nodes[face.C]));
        var front = _faces.FindAll(IsFront);
        _depths = new DepthBuffer(front.ConvertAll(Seen));

        // Faces in full view cannot overlap, so they are one layer, whose contours have no seams. The rest go under it one by one.
        var byVisibility = front.ToLookup(face => _depths.Of(Seen(face)));
        _shown.AddRange(byVisibility[Visibility.Partial].OrderBy(face => view.Eye.Dot(mesh.Centre(face.Facet))));
        var partial = _shown.Count;
        _shown.AddRange(byVisibility[Visibility.Whole]);
        _shown.ForEach(face => Add(face.Cell, face.A, face.B, face.C));
        Layers = [.. Enumerable.Range(0, partial).Chunk(1), [.. Enumerable.Range(partial, _shown.Count - partial)]];
    }

    /// <summary>Sets of triangles, to be painted in this order.</summary>
    public IReadOnlyList<int[]> Layers { get; }

    public override double[] Sample(ReadOnlySpan<double> nodal) => nodal.ToArray();

    public override IEnumerable<Sighting> Locate(Position place) =>
        [new(_view.Project(place), _depths.Shows(InView(place) + new Position(0, 0, 0.02 * _mesh.LongestSide)))];

    public override IEnumerable<int> Triangles(IEnumerable<int> cells, IEnumerable<Simplex> facets)
    {
        var chosen = facets.ToHashSet();
        return base.Triangles(cells, []).Union(Enumerable.Range(0, TriangleCount).Where(index => chosen.Contains(_shown[index].Facet)));
    }

    public override IEnumerable<Side> Sides(IEnumerable<Simplex> facets) => [];

    /// <summary>The silhouette and the part's own edges, hidden or not.</summary>
    public IEnumerable<Side> Edges()
    {
        var faceOf = new Dictionary<Side, Face>();
        foreach (var face in _faces)
            faceOf[new(face.A, face.B)] = faceOf[new(face.B, face.C)] = faceOf[new(face.C, face.A)] = face;

        bool IsEdge(Side side, Face face) => !faceOf.TryGetValue(new Side(side.To, side.From), out var other) || !IsFront(other)
            || (side.From < side.To && Direction(face).Dot(Direction(other)) < CreaseCosine);
        return faceOf.Where(pair => IsFront(pair.Value) && IsEdge(pair.Key, pair.Value)).Select(pair => pair.Key);
    }

    /// <summary>The stretches of a chain of nodes that no face hides.</summary>
    public IEnumerable<DataPoint[]> Visible(IReadOnlyList<int> chain)
    {
        var run = new List<DataPoint>();
        foreach (var place in Walk(chain))
        {
            if (_depths.Shows(place))
            {
                run.Add(new DataPoint(place.X, place.Y));
                continue;
            }

            if (run.Count > 3)
                yield return [.. run];
            run.Clear();
        }

        if (run.Count > 1)
            yield return [.. run];
    }

    /// <summary>The light comes from above the left shoulder.</summary>
    internal override double Shade(int triangle) =>
        (1 - InView(Direction(_shown[triangle])).Dot(new Position(-0.36, 0.48, 0.8))) / 2;

    private IEnumerable<Position> Walk(IReadOnlyList<int> chain)
    {
        yield return InView(_mesh.Nodes[chain[0]]);
        for (var i = 1; i < chain.Count; i++)
        {
            var (from, to) = (InView(_mesh.Nodes[chain[i - 1]]), InView(_mesh.Nodes[chain[i]]));
            var steps = 1 + (int)(double.Hypot(to.X - from.X, to.Y - from.Y) / _depths.Step);
            for (var step = 1; step <= steps; step++)
                yield return from + ((double)step / steps * (to - from));
        }
    }

    private bool IsFront(Face face) => Direction(face).Dot(_view.Eye) > EdgeOn;

    private Position Direction(Face face) => 1 / face.Normal(_mesh).Length * face.Normal(_mesh);

    private Position InView(Position place)
    {
        var point = _view.Project(place);
        return new Position(point.X, point.Y, _view.Eye.Dot(place));
    }
}
