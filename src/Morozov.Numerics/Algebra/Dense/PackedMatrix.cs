using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// A matrix that multiplies many panels. It is stored in the order in which <see cref="Kernels.MultiplyAddTile"/> reads it, so that
/// one too large for the cache arrives as a single stream.
/// </summary>
internal sealed unsafe class PackedMatrix(int rows, int columns)
{
    private const int Tile = Kernels.TileRows;
    private readonly double[] _values = HugePages.Array<double>(checked((rows + Tile - 1) / Tile * Tile * columns));

    public int Rows => rows;

    public int Columns => columns;

    public long Bytes => 8L * _values.Length;

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _values[((row & -Tile) * columns) + (column * Tile) + (row & (Tile - 1))];
    }

    /// <summary>A copy of values that are given row by row.</summary>
    public static PackedMatrix Of(ReadOnlySpan<double> values, int rows, int columns)
    {
        var matrix = new PackedMatrix(rows, columns);
        for (var row = 0; row < rows; row++)
            matrix.SetRow(row, values[(row * columns)..]);
        return matrix;
    }

    public void SetRow(int row, ReadOnlySpan<double> entries)
    {
        for (var column = 0; column < columns; column++)
            this[row, column] = entries[column];
    }

    public PackedMatrix Transpose()
    {
        var result = new PackedMatrix(columns, rows);
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
                result[column, row] = this[row, column];
        }

        return result;
    }

    /// <summary>The result's first rows become A x, in every lane.</summary>
    public void Multiply(Panel x, Panel result) => Multiply(x.Slice(0, columns), result.Slice(0, rows), 1);

    /// <summary>The same for several panels that lie one after another. They share each pass of the matrix through the cache.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Multiply(ReadOnlySpan<double> x, Span<double> results, int panels)
    {
        results[..(panels * rows * Panel.Width)].Clear();
        fixed (double* a = _values, sources = x[..(panels * columns * Panel.Width)], targets = results)
        {
            for (nint row = 0; row < rows; row += Tile)
            {
                for (nint panel = 0; panel < panels; panel++)
                {
                    double* source = sources + (panel * columns * Panel.Width), target = targets + (((panel * rows) + row) * Panel.Width);
                    if (row + Tile <= rows)
                        Kernels.MultiplyAddTile(a + (row * columns), columns, source, target);
                    for (var i = 0; row + Tile > rows && row + i < rows; i++)
                        Kernels.MultiplyAddRow(a + (row * columns) + i, columns, source, target + (i * Panel.Width));
                }
            }
        }
    }
}
