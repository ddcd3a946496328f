using CSparse;
using CSparse.Double.Factorization;
using CSparse.Storage;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Mixed;

namespace Morozov.Numerics.Tests.Support;

internal sealed record DirectSolution(double[] Field, double Discrepancy, double Norm, double Error, double ObservedError);

/// <summary>The oracle: for each ε, a library's pivoted LU of the mixed system (37), bordered by the projector's constraints.</summary>
internal sealed class DirectSolver(Inversion inversion, double[] data)
{
    public DirectSolution At(double epsilon)
    {
        var (forward, projector) = ((AssembledOperator)inversion.Forward, inversion.Projector);
        var (n, free) = (forward.Size, forward.FreeCount);
        var size = n + free + projector.Rank;
        var entries = new CoordinateStorage<double>(size, size, 30 * size);
        var weighted = forward.C.Transpose().Times(forward.O);
        Add(entries, forward.V, 0, 0, epsilon);
        Add(entries, weighted.Times(forward.C), 0, 0, 1);
        Add(entries, forward.B, n, 0, 1);
        Add(entries, forward.B.Transpose(), 0, n, 1);
        Add(entries, forward.M, n, n, -1);

        var load = new double[size];
        weighted.Multiply(data.AsSpan(free), load);
        forward.M.Multiply(data, load.AsSpan(n));
        for (var j = 0; j < projector.Rank; j++)
        {
            load[n + free + j] = forward.DataGram.Inner(projector.Range[j], data);
            for (var i = 0; i < n; i++)
            {
                entries.At(n + free + j, i, projector.Loads[j][i]);
                entries.At(i, n + free + j, projector.Loads[j][i]);
            }
        }

        var x = Solve(CSparse.Double.SparseMatrix.OfIndexed(entries), load);
        var (u, lambda) = (x[..n], x[n..(n + free)]);
        var (miss, error) = (Minus(forward.C.Times(u), data[free..]), Minus(u, inversion.Clean.Exact ?? u));
        var discrepancy = Math.Sqrt(forward.M.Inner(lambda, lambda) + forward.O.Inner(miss, miss));
        return new DirectSolution(u, discrepancy, forward.V.Norm(u), forward.V.Norm(error), forward.O.Norm(forward.C.Times(error)));
    }

    private static double[] Minus(double[] left, double[] right) => [.. left.Zip(right, (a, b) => a - b)];

    private static double[] Solve(CompressedColumnStorage<double> matrix, double[] load)
    {
        var factor = SparseLU.Create(matrix, ColumnOrdering.MinimumDegreeAtPlusA, 1e-6);
        double[] x = new double[load.Length], image = new double[load.Length], correction = new double[load.Length];
        for (var pass = 0; pass < 3; pass++)
        {
            matrix.Multiply(x, image);
            factor.Solve(Minus(image, load), correction);
            x = Minus(x, correction);
        }

        return x;
    }

    private static void Add(CoordinateStorage<double> entries, SparseMatrix block, int row, int column, double factor)
    {
        for (var i = 0; i < block.RowCount; i++)
        {
            for (var k = block.Starts[i]; k < block.Starts[i + 1]; k++)
                entries.At(row + i, column + block.Columns[k], factor * block.Values[k]);
        }
    }
}
