using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>A block T ⊗ X of a <see cref="LevelMatrix"/>, with X placed at a row and a column of each level's block.</summary>
internal readonly record struct LevelTerm(SparseMatrix Time, SparseMatrix Space, int Row = 0, int Column = 0, double Factor = 1);

/// <summary>T ⊗ ccᵀ: what one sensor adds. Its T follows the times of its readings, so it differs from level to level.</summary>
/// <param name="Row">c, over a whole block.</param>
/// <param name="Diagonal">T[l, l].</param>
/// <param name="Beside">T[l, l + 1].</param>
internal sealed record SensorTerm(double[] Row, double[] Diagonal, double[] Beside);

/// <summary>
/// A symmetric matrix with a small dense block for each time level and for each pair of consecutive ones. Apart from its sensors it is
/// the same at all but the first and the last level. A place in a block that holds no unknown is coupled to nothing.
/// </summary>
internal sealed class LevelMatrix
{
    private readonly IReadOnlyList<SensorTerm> _sensors;
    private readonly DenseMatrix[] _diagonals;
    private readonly DenseMatrix[] _couplings;

    /// <param name="size">The length of a vector.</param>
    /// <param name="unknowns">For each level, the entry of a vector at each place of its block, or −1. A multiple of a panel wide.</param>
    /// <param name="negatives">The first places of a block, where the matrix is negative definite.</param>
    /// <param name="terms">Both triangles of the matrix.</param>
    /// <param name="sensors">The sensors, whose weights are zero at a level with no unknowns for them.</param>
    public LevelMatrix(int size, int[][] unknowns, int negatives, IReadOnlyList<LevelTerm> terms, IReadOnlyList<SensorTerm> sensors)
    {
        (Size, Unknowns, Negatives, _sensors) = (size, unknowns, negatives, sensors);
        _diagonals = Array.ConvertAll([0, 1, Levels - 1], level => Block(terms, level, level));
        _couplings = Array.ConvertAll([0, 1, Levels - 2], level => Block(terms, level, level + 1));
    }

    public int Size { get; }

    public int[][] Unknowns { get; }

    public int Negatives { get; }

    public int Levels => Unknowns.Length;

    public int Width => Unknowns[0].Length;

    public long Bytes => _diagonals.Concat(_couplings).Sum(block => block.Bytes) + (4L * Levels * Width);

    /// <summary>Writes a row of the block (l, l).</summary>
    public void Diagonal(int level, int row, Span<double> values)
    {
        _diagonals[Kind(level, Levels)][row].CopyTo(values);
        for (var i = 0; i < _sensors.Count; i++)
            AddRow(_sensors[i].Row, _sensors[i].Diagonal[level], row, values);
    }

    /// <summary>Writes a row of the block (l, l + 1).</summary>
    public void Coupling(int level, int row, Span<double> values)
    {
        _couplings[Kind(level, Levels - 1)][row].CopyTo(values);
        for (var i = 0; i < _sensors.Count; i++)
            AddRow(_sensors[i].Row, _sensors[i].Beside[level], row, values);
    }

    /// <summary>Writes the whole of that block.</summary>
    public void Coupling(int level, DenseMatrix block)
    {
        for (var row = 0; row < Width; row++)
            Coupling(level, row, block[row]);
    }

    /// <summary>result += factor × the block (l, l + 1) times x, or its transpose times x.</summary>
    [MethodImpl(Vectors.Hot)]
    public void AddCoupled(int level, double factor, ReadOnlySpan<double> x, Span<double> result, bool isTransposed)
    {
        var block = _couplings[Kind(level, Levels - 1)];
        for (var row = 0; row < result.Length; row++)
        {
            if (isTransposed)
                Vectors.AddScaled(result, factor * x[row], block[row]);
            else
                result[row] += factor * Vectors.Dot(x, block[row]);
        }

        for (var i = 0; i < _sensors.Count; i++)
            Vectors.AddScaled(result, factor * _sensors[i].Beside[level] * Vectors.Dot(x, _sensors[i].Row), _sensors[i].Row);
    }

    private static int Kind(int index, int count) => index == 0 ? 0 : index == count - 1 ? 2 : 1;

    private static void AddRow(double[] sensor, double weight, int row, Span<double> values)
    {
        if (weight * sensor[row] != 0)
            Vectors.AddScaled(values, weight * sensor[row], sensor);
    }

    private DenseMatrix Block(IReadOnlyList<LevelTerm> terms, int level, int other)
    {
        var block = new DenseMatrix(Width, Width);
        foreach (var (time, space, row, column, factor) in terms)
            block.Add(space, row, column, factor * time[level, other]);
        for (var place = 0; place < Width; place++)
        {
            for (var row = 0; Unknowns[other][place] < 0 && row < Width; row++)
                block[row, place] = 0;
            if (Unknowns[level][place] >= 0)
                continue;
            block[place].Clear();
            block[place, place] = level != other ? 0 : place < Negatives ? -1 : 1;
        }

        return block;
    }
}
