namespace Morozov.Numerics.Algebra;

/// <summary>Collects up to <paramref name="capacity"/> entries of a matrix, and sums those that fall in one place.</summary>
internal sealed class SparseBuilder(int rowCount, int columnCount, int capacity)
{
    private readonly int[] _rows = HugePages.Array<int>(capacity, isCleared: false);
    private readonly int[] _columns = HugePages.Array<int>(capacity, isCleared: false);
    private readonly double[] _values = HugePages.Array<double>(capacity, isCleared: false);
    private int _count;

    public void Add(int row, int column, double value)
    {
        _rows[_count] = row;
        _columns[_count] = column;
        _values[_count++] = value;
    }

    /// <summary>Adds factor × block, with its first entry at the given place.</summary>
    public SparseBuilder Add(SparseMatrix block, int row = 0, int column = 0, double factor = 1)
    {
        for (var i = 0; i < block.RowCount; i++)
        {
            for (var k = block.Starts[i]; k < block.Starts[i + 1]; k++)
                Add(row + i, column + block.Columns[k], factor * block.Values[k]);
        }

        return this;
    }

    public SparseMatrix Build() => Compress(rowCount, columnCount, _rows, _columns, _values, _count);

    public static SparseMatrix Compress(int rowCount, int columnCount, int[] rows, int[] columns, double[] values, int count)
    {
        var starts = new int[rowCount + 1];
        for (var k = 0; k < count; k++)
            starts[rows[k]]++;
        for (var i = 0; i < rowCount; i++)
            starts[i + 1] += starts[i];
        var byRow = HugePages.Array<int>(count, isCleared: false);
        for (var k = count - 1; k >= 0; k--)
            byRow[--starts[rows[k]]] = k;

        // The place of each column's latest entry, plus one: a place before the current row's start is stale.
        var places = new int[columnCount];
        var (mergedColumns, mergedValues, size) = (HugePages.Array<int>(count, isCleared: false), HugePages.Array<double>(count), 0);
        for (int i = 0, next = 0; i < rowCount; i++)
        {
            for (starts[i] = size; next < starts[i + 1]; next++)
            {
                var column = columns[byRow[next]];
                if (places[column] <= starts[i])
                {
                    mergedColumns[size] = column;
                    places[column] = ++size;
                }

                mergedValues[places[column] - 1] += values[byRow[next]];
            }
        }

        starts[rowCount] = size;
        Array.Resize(ref mergedColumns, size);
        Array.Resize(ref mergedValues, size);
        return new SparseMatrix(columnCount, starts, mergedColumns, mergedValues);
    }
}
