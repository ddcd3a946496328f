namespace Morozov.Numerics.Algebra;

/// <summary>
/// Σ T ⊗ X, for banded matrices T in time and sparse matrices X in space, never assembled. The node's index runs fastest.
/// </summary>
internal sealed class KroneckerSum : LinearMap
{
    private readonly int _rows;
    private readonly int _columns;
    private readonly Pool<(Panel Source, Panel Sum)> _panels;

    public KroneckerSum(params (SparseMatrix Time, SparseMatrix Space)[] terms)
    {
        (Terms, _rows, _columns) = (terms, terms[0].Space.RowCount, terms[0].Space.ColumnCount);
        _panels = new(() => (new Panel(_columns), new Panel(_rows)));
    }

    public (SparseMatrix Time, SparseMatrix Space)[] Terms { get; }

    public override int RowCount => Terms[0].Time.RowCount * _rows;

    public override int ColumnCount => Terms[0].Time.ColumnCount * _columns;

    public override long Bytes => Terms.Sum(term => term.Time.Bytes + term.Space.Bytes);

    public KroneckerSum Transpose() => new([.. Terms.Select(term => (term.Time.Transpose(), term.Space.Transpose()))]);

    public override SparseMatrix Assemble() =>
        Terms.Select(term => term.Time.Kronecker(term.Space)).Aggregate((sum, term) => sum.Plus(term));

    public override double[] Diagonal()
    {
        var diagonal = new double[RowCount];
        foreach (var (time, space) in Terms)
        {
            var inSpace = space.Diagonal();
            foreach (var (level, weight) in time.Diagonal().Index())
                Vectors.AddScaled(diagonal.AsSpan(level * _rows, _rows), weight, inSpace);
        }

        return diagonal;
    }

    public override void Multiply(ReadOnlySpan<double> x, Span<double> result) =>
        LevelBlocks.Each(x[..ColumnCount], result[..RowCount], _rows, MultiplyBlock);

    public override void Multiply(Panel x, Panel result)
    {
        using var panels = _panels.Rent();
        result.Slice(0, RowCount).Clear();
        foreach (var (time, space) in Terms)
        {
            for (var level = 0; level < time.RowCount; level++)
            {
                Combine(time, level, x.Values, panels.Item.Source.Values);
                space.MultiplyAdd(panels.Item.Source.Values, result.Slice(level * _rows, _rows));
            }
        }
    }

    /// <summary>One row of T, applied to the slices of x.</summary>
    private static void Combine(SparseMatrix time, int level, ReadOnlySpan<double> x, Span<double> slice)
    {
        var (first, end) = (time.Starts[level], time.Starts[level + 1]);
        if (first == end)
            slice.Clear();
        else
            Vectors.Scale(slice, time.Values[first], x[(time.Columns[first] * slice.Length)..]);
        for (var k = first + 1; k < end; k++)
        {
            if (time.Values[k] != 0)
                Vectors.AddScaled(slice, time.Values[k], x[(time.Columns[k] * slice.Length)..]);
        }
    }

    private void MultiplyBlock(int first, ReadOnlySpan<double> x, Span<double> result)
    {
        var count = result.Length / _rows;
        using var slices = new Scratch(count * _columns);
        using var panels = _panels.Rent();
        var (source, sum) = panels.Item;
        var isPanel = count > LevelBlocks.FewLevels;
        (isPanel ? sum.Values : result).Clear();
        foreach (var (time, space) in Terms)
        {
            for (var i = 0; i < count; i++)
            {
                var slice = slices.Values.Slice(i * _columns, _columns);
                Combine(time, first + i, x, slice);
                if (isPanel)
                    continue;
                space.Multiply(slice, sum.Values);
                Vectors.AddScaled(result.Slice(i * _rows, _rows), 1, sum.Values);
            }

            if (!isPanel)
                continue;
            Transposition.ToLanes(slices.Values, _columns, source.Values);
            space.MultiplyAdd(source.Values, sum.Values);
        }

        if (isPanel)
            Transposition.FromLanes(sum.Values, _rows, result);
    }
}
