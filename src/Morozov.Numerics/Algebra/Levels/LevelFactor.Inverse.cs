using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Parts of the inverse Z, from the last level back: with Y = XᵀD⁻¹, Z[l + 1, l] = −Z[l + 1, l + 1] Y and
/// Z[l, l] = D⁻¹ + YᵀZ[l + 1, l + 1] Y.
/// </summary>
internal sealed partial class LevelFactor
{
    /// <summary>Each level with Z[l, l] and −Z[l + 1, l], which are valid until the next is asked for.</summary>
    public IEnumerable<(int Level, DenseMatrix Diagonal, DenseMatrix Below)> InverseBlocks(CancellationToken cancellation)
    {
        DenseMatrix Square() => new(Width, Width);
        var (triangle, signed, coupling, gain, below) = (Square(), Square(), Square(), Square(), Square());
        var (diagonal, later) = (Square(), Square());
        for (var level = _triangles.Length - 1; level >= 0; level--)
        {
            cancellation.ThrowIfCancellationRequested();
            (diagonal, later) = (later, diagonal);
            Unpack(level, triangle, signed);
            diagonal.SetProduct(triangle, signed, isTransposed: true);
            if (level + 1 < _triangles.Length)
            {
                _matrix.Coupling(level, coupling);
                gain.SetProduct(coupling, diagonal, isTransposed: true);
                below.SetProduct(later, gain);
                diagonal.AddProduct(gain, below, isTransposed: true);
            }

            yield return (level, diagonal, below);
        }
    }

    /// <summary>
    /// aᵀZa for each row a. If a lies on the levels from p to q, and y is its forward elimination, that is Σ yᵀD⁻¹y over the levels
    /// before q, plus yᵀZ[q, q]y at q. So rows that are short in time cost no more, together, than the factorisation.
    /// </summary>
    public double[] InverseForms(SparseMatrix rows, CancellationToken cancellation)
    {
        var places = Indices.Positions([.. _matrix.Unknowns.SelectMany(level => level).Select(u => u < 0 ? Size : u)], Size + 1);
        var forms = new double[Panel.RoundUp(rows.RowCount)];
        DenseMatrix[] squares = [new(Width, Width), new(Width, Width), new(Width, Width)];
        var ends = Enumerable.Range(0, forms.Length / Panel.Width)
            .Select(block => EliminateRows(rows, block * Panel.Width, places, forms, squares, cancellation)).ToLookup(end => end.Level);
        var (lowest, image) = (ends.Min(group => group.Key), new Panel(Width));
        foreach (var (level, diagonal, _) in InverseBlocks(cancellation).Take(_triangles.Length - lowest))
        {
            foreach (var (_, first, load) in ends[level])
            {
                image.Values.Clear();
                diagonal.MultiplyAdd(load.Values, image.Values);
                AddDots(load, image, forms.AsSpan(first));
            }
        }

        return forms[..rows.RowCount];
    }

    private static void AddDots(Panel left, Panel right, Span<double> sums)
    {
        Span<double> dots = stackalloc double[Panel.Width];
        left.Dots(right, dots);
        Vectors.AddScaled(sums[..Panel.Width], 1, dots);
    }

    /// <summary>Eliminates a panel of rows up to their last level, and returns what is left there.</summary>
    private (int Level, int First, Panel Load) EliminateRows(
        SparseMatrix rows, int first, int[] places, double[] forms, DenseMatrix[] squares, CancellationToken cancellation)
    {
        var end = Math.Min(rows.RowCount, first + Panel.Width);
        var (low, high) = (_triangles.Length - 1, 0);
        foreach (var column in rows.Columns.AsSpan(rows.Starts[first]..rows.Starts[end]))
            (low, high) =
                places[column] < 0 ? (low, high) : (Math.Min(low, places[column] / Width), Math.Max(high, places[column] / Width));
        high = Math.Max(low, high);
        var loads = new Panel((high - low + 1) * Width);
        for (var row = first; row < end; row++)
        {
            for (var k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                if (places[rows.Columns[k]] >= 0)
                    loads[places[rows.Columns[k]] - (low * Width), row - first] = rows.Values[k];
            }
        }

        var (triangle, signed, coupling) = (squares[0], squares[1], squares[2]);
        Panel load = new(Width), half = new(Width), solved = new(Width);
        for (var level = low; ; level++)
        {
            cancellation.ThrowIfCancellationRequested();
            loads.Slice((level - low) * Width, Width).CopyTo(load.Values);
            if (level == high)
                return (level, first, load);
            Unpack(level, triangle, signed);
            half.Values.Clear();
            solved.Values.Clear();
            signed.MultiplyAdd(load.Values, half.Values);
            triangle.MultiplyAdd(half.Values, solved.Values, isTransposed: true);
            AddDots(load, solved, forms.AsSpan(first));
            Vectors.Scale(solved.Values, -1, solved.Values);
            _matrix.Coupling(level, coupling);
            coupling.MultiplyAdd(solved.Values, loads.Slice((level + 1 - low) * Width, Width), isTransposed: true);
        }
    }

    /// <summary>Writes G and JG.</summary>
    [MethodImpl(Vectors.Hot)]
    private void Unpack(int level, DenseMatrix triangle, DenseMatrix signed)
    {
        for (var row = 0; row < Width; row++)
        {
            var entries = _triangles[level].AsSpan(RowStart(row), RowLength(row));
            entries.CopyTo(triangle[row]);
            Vectors.Scale(signed[row][..entries.Length], row < _matrix.Negatives ? -1 : 1, entries);
        }
    }
}
