using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Block elimination of a <see cref="LevelMatrix"/> from the first level to the last, in time and memory linear in the levels. With
/// X the block (l, l + 1), D₍ₗ₊₁₎ is the next diagonal block less XᵀD⁻¹X. Each D⁻¹ is kept as GᵀJG with G triangular: the inverse
/// itself would square the loss of digits at a small ε.
/// </summary>
internal sealed partial class LevelFactor : IFactor
{
    private readonly LevelMatrix _matrix;
    private readonly double[][] _triangles;

    public LevelFactor(LevelMatrix matrix, CancellationToken cancellation)
    {
        (_matrix, _triangles) = (matrix, new double[matrix.Levels][]);
        Headroom.MakeFor(Bytes);
        var cholesky = new SignedCholesky(Width, matrix.Negatives, hasCoupling: true);
        for (var level = 0; level < matrix.Levels; level++)
        {
            cancellation.ThrowIfCancellationRequested();
            Eliminate(cholesky, level);
        }
    }

    public int Size => _matrix.Size;

    public long Bytes => _matrix.Bytes + (8L * _triangles.Length * RowStart(Width));

    private int Width => _matrix.Width;

    [MethodImpl(Vectors.Hot)]
    public void Solve(Span<double> vector)
    {
        var (width, levels) = (Width, _triangles.Length);
        using var scratch = new Scratch((levels + 1) * width);
        var x = scratch.Values;
        var load = x[(levels * width)..];
        x.Clear();
        for (var level = 0; level < levels; level++)
        {
            var unknowns = _matrix.Unknowns[level];
            for (var place = 0; place < width; place++)
                load[place] = unknowns[place] < 0 ? 0 : vector[unknowns[place]];
            if (level > 0)
                _matrix.AddCoupled(level - 1, -1, x.Slice((level - 1) * width, width), load, isTransposed: true);
            AddInverse(level, load, x.Slice(level * width, width));
        }

        for (var level = levels - 1; level >= 0; level--)
        {
            load.Clear();
            if (level + 1 < levels)
                _matrix.AddCoupled(level, -1, x.Slice((level + 1) * width, width), load, isTransposed: false);
            AddInverse(level, load, x.Slice(level * width, width));
            var unknowns = _matrix.Unknowns[level];
            for (var place = 0; place < width; place++)
            {
                if (unknowns[place] >= 0)
                    vector[unknowns[place]] = x[(level * width) + place];
            }
        }
    }

    /// <summary>Rows of a triangle are padded with zeros to a multiple of four, so that their loops have no remainder.</summary>
    private static int RowLength(int row) => (row | 3) + 1;

    private static int RowStart(int row) => (8 * (row / 4) * ((row / 4) + 1)) + (row % 4 * RowLength(row));

    [MethodImpl(Vectors.Hot)]
    private void Eliminate(SignedCholesky cholesky, int level)
    {
        for (var row = 0; row < Width; row++)
        {
            _matrix.Diagonal(level, row, cholesky.Matrix(row));
            Vectors.AddScaled(cholesky.Matrix(row)[row..], 1, cholesky.Complement(row)[row..]);
            _matrix.Coupling(Math.Min(level, _matrix.Levels - 2), row, cholesky.Coupling(row));
        }

        if (!cholesky.Eliminate())
            throw RefinedSystem.TooIllConditioned();
        var triangle = _triangles[level] = new double[RowStart(Width)];
        for (var row = 0; row < Width; row++)
            cholesky.Inverse(row).CopyTo(triangle.AsSpan(RowStart(row)));
    }

    /// <summary>result += D⁻¹ load, in one pass over G.</summary>
    [MethodImpl(Vectors.Hot)]
    private void AddInverse(int level, ReadOnlySpan<double> load, Span<double> result)
    {
        var triangle = _triangles[level];
        for (int row = 0, start = 0; row < load.Length; start += RowLength(row++))
        {
            var entries = triangle.AsSpan(start, RowLength(row));
            var weight = Vectors.Dot(entries, load);
            Vectors.AddScaled(result[..entries.Length], row < _matrix.Negatives ? -weight : weight, entries);
        }
    }
}
