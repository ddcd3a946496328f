using System.Numerics;
using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>A supernodal LDLᵀ without pivoting, for definite and quasi-definite matrices. Solves are in place and thread-safe.</summary>
internal sealed unsafe partial class SparseLdl : IFactor
{
    private const int LargestFront = 40_000;
    private readonly int[][] _unknowns;
    private readonly int[] _widths;
    private readonly double[][] _columns;
    private readonly double[] _reciprocals;
    private readonly int _largestFront;

    public SparseLdl(SparseMatrix matrix, int[] order, CancellationToken cancellation)
    {
        var pattern = new Supernodes(matrix, order, cancellation);
        _widths = pattern.Widths.ToArray();
        _unknowns = new int[_widths.Length][];
        _columns = new double[_widths.Length][];
        _reciprocals = new double[order.Length];
        foreach (var rows in pattern.Rows)
            _largestFront = Math.Max(_largestFront, rows.Length);
        if (_largestFront > LargestFront)
        {
            throw new InputException(
                $"The problem, with {order.Length} unknowns, is too large to factorise. Use a coarser mesh or fewer steps.");
        }

        var steps = Indices.Positions(pattern.Order, order.Length);
        var front = new FrontalMatrix(order.Length, _largestFront);
        for (var s = 0; s < _widths.Length; s++)
        {
            var (rows, width) = (pattern.Rows[s], _widths[s]);
            _columns[s] = new double[(width * rows.Length) - (width * (width + 1) / 2)];
            front.Assemble(matrix, pattern.Order, steps, rows, width);
            front.Eliminate(width, _columns[s], new Span<double>(_reciprocals, rows[0], width), cancellation);
            _unknowns[s] = new int[rows.Length];
            for (var i = 0; i < rows.Length; i++)
                _unknowns[s][i] = pattern.Order[rows[i]];
            Bytes += (8L * (_columns[s].Length + width)) + (4L * rows.Length) + 72;
        }
    }

    public int Size => _reciprocals.Length;

    public long Bytes { get; }

    /// <summary>The factor of a symmetric matrix, or null unless every pivot is above a share of its diagonal entry.</summary>
    public static SparseLdl? IfDefinite(SparseMatrix matrix, int[] order, double leastPivot, CancellationToken cancellation)
    {
        try
        {
            var (factor, diagonal) = (new SparseLdl(matrix, order, cancellation), matrix.Diagonal());
            var eliminated = factor._unknowns.SelectMany((unknowns, s) => unknowns.Take(factor._widths[s]));
            bool IsSound(int unknown, double reciprocal) => reciprocal > 0 && reciprocal * diagonal[unknown] * leastPivot < 1;
            return eliminated.Zip(factor._reciprocals, IsSound).Contains(false) ? null : factor;
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    [SkipLocalsInit]
    public void Solve(Span<double> vector)
    {
        Span<double> front = stackalloc double[_largestFront];
        fixed (double* x = vector[..Size], work = front)
        {
            Forward(x, work);
            Backward(x, work);
        }
    }

    /// <summary>Solves in every lane of the panel's first <see cref="Size"/> rows.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Solve(Panel panel)
    {
        fixed (double* x = panel.Slice(0, Size))
        {
            Forward(x);
            Backward(x, isHalf: false);
        }
    }

    /// <summary>bᵀA⁻¹b for each lane b, at half the cost of a solve. Overwrites the panel.</summary>
    [MethodImpl(Vectors.Hot)]
    public void InverseForms(Panel panel, Span<double> results)
    {
        results[..Panel.Width].Clear();
        fixed (double* x = panel.Slice(0, Size), sums = results)
        {
            Forward(x);
            for (int s = 0, step = 0; s < _widths.Length; s++)
            {
                for (var j = 0; j < _widths[s]; j++, step++)
                {
                    for (var lane = 0; lane < Panel.Width; lane += Vector<double>.Count)
                    {
                        var y = Vector.Load(x + ((nint)_unknowns[s][j] * Panel.Width) + lane);
                        Vector.MultiplyAddEstimate(y * _reciprocals[step], y, Vector.Load(sums + lane)).Store(sums + lane);
                    }
                }
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Forward(double* panel)
    {
        for (var s = 0; s < _widths.Length; s++)
        {
            fixed (int* unknowns = _unknowns[s])
            fixed (double* columns = _columns[s])
            {
                var column = columns;
                for (int j = 0, below = _unknowns[s].Length - 1; j < _widths[s]; j++, column += below--)
                    Kernels.Scatter(panel + ((nint)unknowns[j] * Panel.Width), column, unknowns + j + 1, below, panel);
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Backward(double* panel, bool isHalf)
    {
        for (int s = _widths.Length - 1, step = Size - 1; s >= 0; s--)
        {
            fixed (int* unknowns = _unknowns[s])
            fixed (double* columns = _columns[s])
            {
                var column = columns + _columns[s].Length;
                for (var j = _widths[s] - 1; j >= 0; j--, step--)
                {
                    var (below, factor) = (_unknowns[s].Length - j - 1, isHalf ? Math.Sqrt(_reciprocals[step]) : _reciprocals[step]);
                    column -= below;
                    Kernels.Gather(panel + ((nint)unknowns[j] * Panel.Width), factor, column, unknowns + j + 1, below, panel);
                }
            }
        }
    }

    // Both sweeps align their SIMD loops with the end of the front, so that each load meets a whole earlier store.
    [MethodImpl(Vectors.Hot)]
    private void Forward(double* x, double* front)
    {
        for (var s = 0; s < _widths.Length; s++)
        {
            var unknowns = _unknowns[s];
            nint size = unknowns.Length;
            for (var i = 0; i < unknowns.Length; i++)
                front[i] = x[unknowns[i]];
            fixed (double* columns = _columns[s])
            {
                var column = columns - 1;
                for (nint j = 0, width = _widths[s]; j < width; j++, column += size - j - 1)
                {
                    var (value, i) = (front[j], j + 1);
                    for (; ((size - i) & (Vector<double>.Count - 1)) != 0; i++)
                        front[i] += value * column[i];
                    for (var spread = new Vector<double>(value); i < size; i += Vector<double>.Count)
                        Vector.MultiplyAddEstimate(spread, Vector.Load(column + i), Vector.Load(front + i)).Store(front + i);
                }
            }

            for (var i = 0; i < unknowns.Length; i++)
                x[unknowns[i]] = front[i];
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Backward(double* x, double* front)
    {
        for (int s = _widths.Length - 1, step = Size; s >= 0; s--)
        {
            var unknowns = _unknowns[s];
            nint size = unknowns.Length, lanes = Vector<double>.Count;
            for (var i = 0; i < unknowns.Length; i++)
                front[i] = x[unknowns[i]];
            fixed (double* columns = _columns[s])
            {
                var column = columns + _columns[s].Length - size;
                for (nint j = _widths[s] - 1; j >= 0; column -= size - j - 1, j--)
                {
                    Vector<double> even = default, odd = default;
                    var i = size;
                    for (; i - (2 * lanes) > j; i -= 2 * lanes)
                    {
                        even = Vector.MultiplyAddEstimate(Vector.Load(column + i - lanes), Vector.Load(front + i - lanes), even);
                        odd = Vector.MultiplyAddEstimate(Vector.Load(column + i - (2 * lanes)), Vector.Load(front + i - (2 * lanes)), odd);
                    }

                    var sum = Vector.Sum(even + odd) + (front[j] * _reciprocals[--step]);
                    while (--i > j)
                        sum += column[i] * front[i];
                    x[unknowns[j]] = front[j] = sum;
                }
            }
        }
    }
}
