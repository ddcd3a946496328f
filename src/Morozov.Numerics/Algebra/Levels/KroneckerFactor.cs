namespace Morozov.Numerics.Algebra;

/// <summary>(T ⊗ X)⁻¹ = T⁻¹ ⊗ X⁻¹ for a definite tridiagonal T, on the levels from a first one on. It leaves earlier ones alone.</summary>
internal sealed class KroneckerFactor : IFactor
{
    private readonly IFactor _space;
    private readonly int _first;
    private readonly double[] _pivots;
    private readonly double[] _multipliers;
    private readonly Pool<Panel> _panels;

    public KroneckerFactor(SparseMatrix time, IFactor space, int first = 0)
    {
        (_space, _first, _pivots, _multipliers) = (space, first, time.Diagonal(), new double[time.RowCount]);
        _panels = new(() => new Panel(space.Size));
        for (var level = first + 1; level < _pivots.Length; level++)
        {
            var beside = time[level, level - 1];
            _multipliers[level] = beside / _pivots[level - 1];
            _pivots[level] -= beside * _multipliers[level];
        }
    }

    public int Size => _pivots.Length * _space.Size;

    public long Bytes => _space.Bytes;

    public void Solve(Span<double> vector)
    {
        var n = _space.Size;
        LevelBlocks.Each([], vector[(_first * n)..Size], n, (_, _, block) => LevelBlocks.Solve(_space, block, _panels));
        for (var level = _first + 1; level < _pivots.Length; level++)
            Vectors.AddScaled(vector.Slice(level * n, n), -_multipliers[level], vector[((level - 1) * n)..]);
        for (var level = _pivots.Length - 1; level >= _first; level--)
        {
            var slice = vector.Slice(level * n, n);
            Vectors.Scale(slice, 1 / _pivots[level], slice);
            if (level + 1 < _pivots.Length)
                Vectors.AddScaled(slice, -_multipliers[level + 1], vector[((level + 1) * n)..]);
        }
    }
}
