using System.Collections.Immutable;
using static System.FormattableString;

namespace Morozov.Numerics.Meshes.Generation;

/// <summary>
/// A box cut into equal bricks, and each brick into one simplex for each order of the axes (Kuhn's triangulation): the path
/// from its lowest corner to its highest takes one step along each axis in that order. Nodes count along x, then y, then z.
/// </summary>
internal sealed class BoxGrid
{
    /// <summary>A side that is a whole number of cells but for this share gets no further cell.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Numbered as the unit square's sides.</summary>
    private static readonly (string Name, int Axis, bool IsHigh)[] Faces =
        [("bottom", 1, false), ("right", 0, true), ("top", 1, true), ("left", 0, false), ("front", 2, false), ("back", 2, true)];

    private static readonly int[][][] AxisOrders =
        [[[0]], [[0, 1], [1, 0]], [[0, 1, 2], [0, 2, 1], [1, 2, 0], [1, 0, 2], [2, 0, 1], [2, 1, 0]]];

    private readonly Position _sides;
    private readonly double _h;
    private readonly int _dimension;
    private readonly double[] _divisions;

    public BoxGrid(Position sides, double h)
    {
        (_sides, _h, _dimension) = (sides, h, sides.Z != 0 ? 3 : sides.Y != 0 ? 2 : 1);
        for (var axis = 0; axis < _dimension; axis++)
        {
            if (sides[axis] is not (> 1e-20 and < 1e20))
                throw new InputException(Invariant($"the box's side {"xyz"[axis]} is {sides[axis]:G6}. Give it a positive length."));
        }

        if (!(h > 0 && double.IsFinite(h)))
            throw new InputException(Invariant($"the mesh size h is {h:G6}. It must be positive."));
        _divisions = [.. Enumerable.Range(0, _dimension).Select(axis => Math.Max(1, Math.Ceiling(sides[axis] / h * (1 - Rounding))))];
    }

    public double NodeCount => NodesAfter(0);

    public double NodesAfter(int halvings) => _divisions.Aggregate(1.0, (count, divisions) => count * ((divisions * (1 << halvings)) + 1));

    public SimplexMesh Build(CancellationToken cancellation)
    {
        var limit = MeshReader.NodeLimit(_dimension);
        if (NodeCount > limit)
        {
            throw new InputException(Invariant(
                $"at h = {_h:G6} the box has {NodeCount:G10} nodes, more than the limit of {limit} in {_dimension}D. Use a larger h."));
        }

        int[] counts = [.. _divisions.Select(divisions => (int)divisions), 0, 0];
        int[] strides = [1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)];
        int Index(int node, int axis) => node / strides[axis] % (counts[axis] + 1);
        double Coordinate(int node, int axis) => axis < _dimension ? _sides[axis] * (Index(node, axis) / _divisions[axis]) : 0;

        var nodes = new Position[(int)NodeCount];
        var cells = ImmutableArray.CreateBuilder<Simplex>();
        for (var node = 0; node < nodes.Length; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            nodes[node] = new Position(Coordinate(node, 0), Coordinate(node, 1), Coordinate(node, 2));
            var startsBrick = true;
            for (var axis = 0; axis < _dimension; axis++)
                startsBrick &= Index(node, axis) < counts[axis];
            if (startsBrick)
                AddBrick(cells, node, strides);
        }

        CellGroup part = new(0, "part", [.. Enumerable.Range(0, cells.Count)]);
        var mesh = new SimplexMesh([.. nodes], cells.DrainToImmutable(), [part], []);
        bool IsOn(Simplex facet, int axis, bool isHigh) => facet.ToArray().All(node => Index(node, axis) == (isHigh ? counts[axis] : 0));
        return mesh.With([.. Faces.Index().Where(face => face.Item.Axis < _dimension).Select(face => new FacetGroup(
            face.Index + 1, face.Item.Name, [.. mesh.Outline.Where(facet => IsOn(facet, face.Item.Axis, face.Item.IsHigh))]))]);
    }

    private void AddBrick(ImmutableArray<Simplex>.Builder cells, int lowestNode, int[] strides)
    {
        var orders = AxisOrders[_dimension - 1];
        Span<int> path = stackalloc int[_dimension + 1];
        path[0] = lowestNode;
        for (var i = 0; i < orders.Length; i++)
        {
            for (var step = 0; step < _dimension; step++)
                path[step + 1] = path[step] + strides[orders[i][step]];

            // Even and odd orders alternate, and an odd one has a negative orientation.
            cells.Add(i % 2 == 0 ? new Simplex(path) : new Simplex(path).Mirrored());
        }
    }
}
