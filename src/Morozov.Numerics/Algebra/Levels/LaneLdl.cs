using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// LDLᵀ of aₖX + bₖY for many pairs of weights, one for each slice of a vector. The factors share a pattern, so each lane of a panel
/// holds one of them. They are built row by row, each by a triangular solve along the elimination tree.
/// </summary>
internal sealed unsafe class LaneLdl : IFactor
{
    private const int Width = Panel.Width;
    private readonly int[] _order;
    private readonly int[] _starts;
    private readonly int[] _rows;
    private readonly Panel[] _entries;
    private readonly Panel[] _reciprocals;
    private readonly Pool<Panel> _panels;

    public LaneLdl(SparseMatrix x, double[] a, SparseMatrix y, double[] b, int[] order, CancellationToken cancellation)
    {
        (_order, Size, _panels) = (order, a.Length * order.Length, new(() => new Panel(order.Length)));
        var patterns = RowPatterns(x.Plus(y), order);
        _starts = new int[order.Length + 1];
        foreach (var column in patterns.SelectMany(pattern => pattern))
            _starts[column + 1]++;
        for (var j = 0; j < order.Length; j++)
            _starts[j + 1] += _starts[j];
        _rows = new int[_starts[^1]];
        var ends = _starts.ToArray();
        foreach (var (step, pattern) in patterns.Index())
            Array.ForEach(pattern, column => _rows[ends[column]++] = order[step]);

        var blocks = Panel.RoundUp(a.Length) / Width;
        (_entries, _reciprocals) = (new Panel[blocks], new Panel[blocks]);
        SharedLoop.For(blocks, block =>
        {
            double[] Lanes(double[] weights) =>
                Array.ConvertAll(Indices.All(Width), i => weights[Math.Min((block * Width) + i, a.Length - 1)]);
            Factorise(block, [(x, Lanes(a)), (y, Lanes(b))], patterns, cancellation);
        });
    }

    public int Size { get; }

    public long Bytes => (4L * _rows.Length) + (8L * Width * _entries.Length * (_rows.Length + _order.Length));

    public void Solve(Span<double> vector) => LevelBlocks.Each([], vector[..Size], _order.Length, (first, _, block) =>
    {
        using var panel = _panels.Rent();
        Transposition.ToLanes(block, _order.Length, panel.Item.Values);
        Solve(first / Width, panel.Item);
        Transposition.FromLanes(panel.Item.Values, _order.Length, block);
    });

    /// <summary>For each step of the elimination, the earlier steps at which its row of L has an entry, ascending.</summary>
    private static int[][] RowPatterns(SparseMatrix matrix, int[] order)
    {
        var (steps, patterns) = (Indices.Positions(order, order.Length), new int[order.Length][]);
        var (parents, visits, found) = (new int[order.Length], new int[order.Length], new List<int>());
        for (var step = 0; step < order.Length; step++)
        {
            (parents[step], visits[step]) = (-1, step);
            found.Clear();
            for (var k = matrix.Starts[order[step]]; k < matrix.Starts[order[step] + 1]; k++)
            {
                for (var j = steps[matrix.Columns[k]]; j < step && visits[j] != step; j = parents[j])
                {
                    (parents[j], visits[j]) = (parents[j] < 0 ? step : parents[j], step);
                    found.Add(j);
                }
            }

            found.Sort();
            patterns[step] = [.. found];
        }

        return patterns;
    }

    [MethodImpl(Vectors.Hot)]
    private void Factorise(int block, (SparseMatrix Matrix, double[] Weights)[] terms, int[][] patterns, CancellationToken cancellation)
    {
        (_entries[block], _reciprocals[block]) = (new Panel(_rows.Length), new Panel(_order.Length));
        var (row, ends, steps) = (new Panel(_order.Length), _starts.ToArray(), Indices.Positions(_order, _order.Length));
        fixed (double* entries = _entries[block].Values, reciprocals = _reciprocals[block].Values, work = row.Values)
        {
            for (var step = 0; step < _order.Length; step++)
            {
                cancellation.ThrowIfCancellationRequested();
                var node = _order[step];
                foreach (var (matrix, weights) in terms)
                {
                    for (var k = matrix.Starts[node]; k < matrix.Starts[node + 1]; k++)
                    {
                        if (steps[matrix.Columns[k]] <= step)
                            Vectors.AddScaled(row.Slice(matrix.Columns[k], 1), matrix.Values[k], weights);
                    }
                }

                foreach (var column in patterns[step])
                {
                    var value = Lanes.Load(work + (_order[column] * Width));
                    default(Lanes).Store(work + (_order[column] * Width));
                    (value * Lanes.Load(reciprocals + (column * Width))).Store(entries + ((nint)ends[column]++ * Width));
                    // The entry just stored is the column's last so far, and updates the pivot.
                    Subtract(value, entries, _starts[column], ends[column], work);
                }

                for (var lane = 0; lane < Width; lane++)
                    (reciprocals[(step * Width) + lane], row[node, lane]) = (1 / row[node, lane], 0);
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Solve(int block, Panel panel)
    {
        fixed (double* entries = _entries[block].Values, reciprocals = _reciprocals[block].Values, x = panel.Values)
        fixed (int* rows = _rows)
        {
            for (var step = 0; step < _order.Length; step++)
                Subtract(Lanes.Load(x + (_order[step] * Width)), entries, _starts[step], _starts[step + 1], x);
            for (var step = _order.Length - 1; step >= 0; step--)
            {
                var sum = Lanes.Load(x + (_order[step] * Width)) * Lanes.Load(reciprocals + (step * Width));
                for (nint k = _starts[step + 1] - 1, first = _starts[step]; k >= first; k--)
                    sum = sum.Less(Lanes.Load(entries + (k * Width)), Lanes.Load(x + (rows[k] * Width)));
                sum.Store(x + (_order[step] * Width));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Subtract(Lanes value, double* entries, nint first, nint end, double* x)
    {
        fixed (int* rows = _rows)
        {
            for (var k = first; k < end; k++)
                Lanes.Load(x + (rows[k] * Width)).Less(Lanes.Load(entries + (k * Width)), value).Store(x + (rows[k] * Width));
        }
    }

    /// <summary>A row of a panel, in registers.</summary>
    private readonly struct Lanes(Vector512<double> low, Vector512<double> high)
    {
        private readonly Vector512<double> _low = low;
        private readonly Vector512<double> _high = high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator *(Lanes a, Lanes b) => new(a._low * b._low, a._high * b._high);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Load(double* row) => new(Vector512.Load(row), Vector512.Load(row + (Width / 2)));

        /// <summary>This less a × b.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Less(Lanes a, Lanes b) => new(_low - (a._low * b._low), _high - (a._high * b._high));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(double* row)
        {
            _low.Store(row);
            _high.Store(row + (Width / 2));
        }
    }
}
