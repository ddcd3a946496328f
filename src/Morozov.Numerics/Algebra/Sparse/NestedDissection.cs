using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// An order of elimination that keeps factors sparse: cut the unknowns in two, number each half in the same way, and the
/// separator last. Of the cuts across several directions, the one with the least separator for its balance is taken.
/// </summary>
internal sealed class NestedDissection
{
    private const int Leaf = 5;
    private const int Samples = 63;
    private const int Low = 1, High = 2, Separator = 3;
    private readonly SparseMatrix _graph;
    private readonly double[][] _directions;
    private readonly CancellationToken _cancellation;
    private readonly int[] _order;
    private readonly int[] _spare;
    private readonly byte[] _sides;
    private readonly double[] _sample = new double[Samples];

    private NestedDissection(SparseMatrix graph, double[][] directions, CancellationToken cancellation)
    {
        (_graph, _directions, _cancellation) = (graph, directions, cancellation);
        _order = Indices.All(graph.RowCount);
        _spare = new int[_order.Length];
        _sides = new byte[_order.Length];
    }

    /// <param name="graph">A symmetric matrix, whose entries are the links.</param>
    /// <param name="directions">For each direction, every unknown's coordinate along it.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static int[] Order(SparseMatrix graph, double[][] directions, CancellationToken cancellation)
    {
        var dissection = new NestedDissection(graph, directions, cancellation);
        dissection.Dissect(0, graph.RowCount);
        return dissection._order;
    }

    /// <summary>Orders a range. Its neighbours outside it are all separators.</summary>
    private void Dissect(int first, int end)
    {
        while (end - first > Leaf)
        {
            var (best, least) = (-1, double.PositiveInfinity);
            for (var direction = 0; direction < _directions.Length; direction++)
            {
                _cancellation.ThrowIfCancellationRequested();
                var cost = Cut(first, end, _directions[direction]);
                if (cost < least)
                    (best, least) = (direction, cost);
            }

            if (best < 0)
                return;
            Cut(first, end, _directions[best]);
            Array.Copy(_order, first, _spare, first, end - first);
            var middle = Collect(first, end, Low, first);
            var separator = Collect(first, end, High, middle);
            Collect(first, end, Separator, separator);
            // Recursing into the smaller half only keeps the stack shallow on any mesh.
            var lowIsSmaller = middle - first < separator - middle;
            Dissect(lowIsSmaller ? first : middle, lowIsSmaller ? middle : separator);
            (first, end) = lowIsSmaller ? (middle, separator) : (first, middle);
        }
    }

    /// <summary>Marks the sides of a cut at the median, and returns its cost.</summary>
    [MethodImpl(Vectors.Hot)]
    private double Cut(int first, int end, double[] coordinates)
    {
        var median = Median(first, end, coordinates);
        var (low, separator) = (0, 0);
        for (var i = first; i < end; i++)
            _sides[_order[i]] = (byte)(coordinates[_order[i]] < median ? Low : High);
        for (var i = first; i < end; i++)
        {
            var node = _order[i];
            low += _sides[node] == Low ? 1 : 0;
            for (var k = _graph.Starts[node]; _sides[node] == High && k < _graph.Starts[node + 1]; k++)
                _sides[node] = (byte)(_sides[_graph.Columns[k]] == Low ? Separator : High);
            separator += _sides[node] == Separator ? 1 : 0;
        }

        return low == 0 ? double.PositiveInfinity : (separator + 0.1) / (low * (end - first - low - separator + 0.5));
    }

    /// <summary>The median of an even sample, moved a little down so that the two sides balance once the separator is taken out.</summary>
    [MethodImpl(Vectors.Hot)]
    private double Median(int first, int end, double[] coordinates)
    {
        var count = Math.Min(Samples, end - first);
        for (var i = 0; i < count; i++)
        {
            var (value, place) = (coordinates[_order[first + (int)((long)i * (end - first) / count)]], i);
            for (; place > 0 && _sample[place - 1] > value; place--)
                _sample[place] = _sample[place - 1];
            _sample[place] = value;
        }

        return _sample[(int)(count * (0.5 - (0.4 / Math.Sqrt(end - first))))];
    }

    private int Collect(int first, int end, int side, int place)
    {
        for (var i = first; i < end; i++)
        {
            if (_sides[_spare[i]] == side)
                _order[place++] = _spare[i];
        }

        return place;
    }
}
