using System.Numerics;
using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>Sweeps on a panel. A block of columns keeps its own rows in registers while the rows below it pass.</summary>
internal readonly unsafe struct PanelSweeps : ISweeps
{
    public static int Lanes => Panel.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(double* row, double* target) => Unsafe.CopyBlockUnaligned(target, row, Panel.Width * sizeof(double));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double* row, double* target)
    {
        for (var lane = 0; lane < Panel.Width; lane += Vector<double>.Count)
            (Vector.Load(target + lane) + Vector.Load(row + lane)).Store(target + lane);
    }

    [MethodImpl(Vectors.Hot)]
    public static void Forward(Supernodes tree, Branch branch, double* columns, double* x)
    {
        fixed (int* allRows = tree.Rows)
        {
            for (var s = branch.First; s < branch.End; s++)
            {
                var rows = allRows + tree.Starts[s];
                for (int left = tree.Width(s), size = tree.Size(s), count; left > 0; left -= count, size -= count, rows += count)
                {
                    count = left >= 8 ? 8 : left >= 4 ? 4 : 1;
                    var own = x + ((nint)rows[0] * Panel.Width);
                    for (var j = 0; j < count - 1; j++)
                        Kernels.Scatter(own + (j * Panel.Width), columns + Supernodes.ColumnStart(size, j), rows + j + 1, count - j - 1, x);
                    if (count == 8)
                        Kernels.Scatter<EightColumns>(own, columns + 7, rows + 8, size - 8, x);
                    else if (count == 4)
                        Kernels.Scatter<FourColumns>(own, columns + 3, rows + 4, size - 4, x);
                    else
                        Kernels.Scatter(own, columns, rows + 1, size - 1, x);
                    columns += Supernodes.ColumnStart(size, count);
                }
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    public static void Backward(Supernodes tree, Branch branch, double* columns, double* reciprocals, double* x)
    {
        fixed (int* allRows = tree.Rows)
        {
            for (var s = branch.End - 1; s >= branch.First; s--)
            {
                for (var left = tree.Width(s); left > 0;)
                {
                    var count = left % 4 != 0 ? 1 : left % 8 != 0 ? 4 : 8;
                    var size = tree.Size(s) - (left -= count);
                    var rows = allRows + tree.Starts[s] + left;
                    var own = x + ((nint)rows[0] * Panel.Width);
                    columns -= Supernodes.ColumnStart(size, count);
                    if (count == 8)
                        Kernels.Gather<EightColumns>(own, reciprocals + rows[0], columns + 7, rows + 8, size - 8, x);
                    else if (count == 4)
                        Kernels.Gather<FourColumns>(own, reciprocals + rows[0], columns + 3, rows + 4, size - 4, x);
                    else
                        Kernels.Gather(own, reciprocals[rows[0]], columns, rows + 1, size - 1, x);
                    for (var j = count - 2; j >= 0; j--)
                        Kernels.Gather(
                            own + (j * Panel.Width), 1, columns + Supernodes.ColumnStart(size, j), rows + j + 1, count - j - 1, x);
                }
            }
        }
    }
}
