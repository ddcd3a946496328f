using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>The dense upper triangle in which the multifrontal method eliminates one supernode after another.</summary>
internal sealed unsafe class FrontalMatrix(int unknowns, int largestFront)
{
    private const int Block = 32;
    private readonly Panel _front = new(largestFront * Panel.RoundUp(largestFront) / Panel.Width);
    private readonly double[] _multipliers = new double[Block * Panel.RoundUp(largestFront)];
    private readonly int[] _places = new int[unknowns];
    private readonly int[] _childPlaces = new int[largestFront];
    private readonly Stack<Update> _updates = new();
    private double[] _stack = [];
    private int _top;
    private int[] _rows = [];
    private int _stride;

    /// <summary>Sums the matrix's entries in the first <paramref name="width"/> rows and the updates left by the children.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Assemble(SparseMatrix matrix, int[] order, int[] steps, int[] rows, int width)
    {
        (_rows, _stride) = (rows, Panel.RoundUp(rows.Length));
        var front = _front.Values[..(rows.Length * _stride)];
        front.Clear();
        for (var i = 0; i < rows.Length; i++)
            _places[rows[i]] = i;
        for (var i = 0; i < width; i++)
        {
            for (var k = matrix.Starts[order[rows[i]]]; k < matrix.Starts[order[rows[i]] + 1]; k++)
            {
                var step = steps[matrix.Columns[k]];
                if (step >= rows[i])
                    front[(i * _stride) + _places[step]] = matrix.Values[k];
            }
        }

        while (_updates.TryPeek(out var child) && child.Rows[child.Width] <= rows[width - 1])
            Absorb(_updates.Pop());
    }

    /// <summary>Eliminates the first rows. Writes −L below the diagonal, column after column, and the reciprocals of the pivots.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Eliminate(int width, Span<double> columns, Span<double> reciprocals, CancellationToken cancellation)
    {
        var size = _rows.Length;
        var front = _front.Values;
        for (var first = 0; first < width; first += Block)
        {
            cancellation.ThrowIfCancellationRequested();
            var end = Math.Min(width, first + Block);
            for (var j = first; j < end; j++)
            {
                var row = front.Slice((j * _stride) + j, size - j);
                for (var p = first; p < j; p++)
                    Vectors.AddScaled(row, _multipliers[((p - first) * _stride) + j], front[((p * _stride) + j)..]);
                reciprocals[j] = 1 / row[0];
                if (!double.IsFinite(reciprocals[j]))
                    throw new ArithmeticException("A matrix of the problem is singular to working precision.");
                var multipliers = _multipliers.AsSpan(((j - first) * _stride) + j + 1, size - j - 1);
                Vectors.Scale(multipliers, -reciprocals[j], row[1..]);
                multipliers.CopyTo(columns);
                columns = columns[multipliers.Length..];
            }

            UpdateTrailingRows(first, end);
        }

        if (width < size)
            PushUpdate(width);
    }

    private void UpdateTrailingRows(int first, int end)
    {
        fixed (double* front = _front.Values, multipliers = _multipliers)
        {
            // Whole strips spill below the diagonal, where nothing is read.
            for (var column = end / Panel.Width * Panel.Width; column < _rows.Length; column += Panel.Width)
            {
                var rows = Math.Min(_rows.Length, column + Panel.Width) - end;
                var left = new Strided(multipliers + end, rows, 1, end - first, _stride);
                Kernels.MultiplyAdd(left, front + (first * _stride) + column, front + (end * _stride) + column, _stride);
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void PushUpdate(int width)
    {
        var size = _rows.Length - width;
        var needed = _top + (size * (size + 1) / 2);
        if (needed > _stack.Length)
            Array.Resize(ref _stack, needed + (needed / 2));
        _updates.Push(new Update(_rows, width, _top));
        for (var i = width; i < _rows.Length; i++)
        {
            _front.Values.Slice((i * _stride) + i, _rows.Length - i).CopyTo(_stack.AsSpan(_top));
            _top += _rows.Length - i;
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Absorb(Update child)
    {
        var size = child.Rows.Length - child.Width;
        _top = child.Offset;
        fixed (double* front = _front.Values, start = _stack)
        fixed (int* places = _childPlaces)
        {
            for (var i = 0; i < size; i++)
                places[i] = _places[child.Rows[child.Width + i]];
            var value = start + child.Offset;
            for (var i = 0; i < size; i++)
            {
                var row = front + (places[i] * _stride);
                for (var j = i; j < size; j++)
                    row[places[j]] += *value++;
            }
        }
    }

    private sealed record Update(int[] Rows, int Width, int Offset);
}
