using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>Where a cut leaves an unknown. The separators of earlier cuts are outside.</summary>
internal enum CutSide : byte
{
    Outside,
    Low,
    High,
    Separator,
}

/// <summary>The numbers of unknowns in the three parts of a cut.</summary>
internal readonly record struct CutSizes(int Low, int High, int Separator)
{
    /// <summary>The ratio cut |S| / (|L| |H|), which weighs a small separator against balance.</summary>
    public double Cost => Low == 0 || High == 0 ? double.PositiveInfinity : (Separator + 0.1) / ((double)Low * High);
}

/// <summary>
/// An order of elimination that keeps factors sparse: cut the unknowns in two, number each half in the same way, and the
/// separator last. A cut starts as a plane and is then made as small as its neighbourhood allows.
/// </summary>
internal sealed class NestedDissection
{
    private const int LeastShared = 1000;
    private readonly SparseMatrix _graph;
    private readonly CancellationToken _cancellation;
    private readonly int[] _order;
    private readonly int[] _spare;
    private readonly CutSide[] _sides;
    private readonly PlaneCuts _planes;
    private readonly SeparatorFlow _flow;

    private NestedDissection(SparseMatrix graph, double[][] directions, CancellationToken cancellation)
    {
        (_graph, _cancellation) = (graph, cancellation);
        _order = Indices.All(graph.RowCount);
        _spare = new int[_order.Length];
        _sides = new CutSide[_order.Length];
        _planes = new PlaneCuts(graph, directions, _sides);
        _flow = new SeparatorFlow(graph, _sides);
    }

    /// <param name="graph">A symmetric matrix, whose entries are the links.</param>
    /// <param name="directions">For each of up to 16 directions, every unknown's coordinate along it.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static int[] Order(SparseMatrix graph, double[][] directions, CancellationToken cancellation)
    {
        var dissection = new NestedDissection(graph, directions, cancellation);
        dissection.Dissect(0, graph.RowCount);
        return dissection._order;
    }

    /// <summary>Orders a range. Its neighbours outside it are all separators, so two ranges can be ordered side by side.</summary>
    private void Dissect(int first, int count)
    {
        while (count > LeafOrder.Largest)
        {
            _cancellation.ThrowIfCancellationRequested();
            var nodes = _order.AsSpan(first, count);
            if (_planes.Cut(nodes) is not { } plane)
                return;
            var cut = _flow.Shrink(nodes, plane);
            Arrange(nodes, _spare.AsSpan(first, count), cut);
            (int First, int Count) low = (first, cut.Low), high = (first + cut.Low, cut.High);
            var (smaller, larger) = cut.Low < cut.High ? (low, high) : (high, low);
            if (smaller.Count > Math.Max(LeastShared, count / 8))
            {
                SharedLoop.Do(() => Dissect(larger.First, larger.Count), () => Dissect(smaller.First, smaller.Count));
                return;
            }

            // Recursing into the smaller half only keeps the stack shallow on any mesh.
            Dissect(smaller.First, smaller.Count);
            (first, count) = larger;
        }

        LeafOrder.Sort(_graph, _order.AsSpan(first, count));
    }

    private void Arrange(Span<int> nodes, Span<int> spare, CutSizes cut)
    {
        Span<int> next = [0, 0, cut.Low, cut.Low + cut.High];
        nodes.CopyTo(spare);
        foreach (var node in spare)
            nodes[next[(int)_sides[node]]++] = node;
        _planes.Remove(nodes[(cut.Low + cut.High)..]);
    }
}
