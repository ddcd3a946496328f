using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Algebra;

public class SingularTripletsTests
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    [Fact]
    public void Random_graded_and_deficient_matrices_are_rebuilt_and_have_MathNets_values()
    {
        for (var seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            var rows = random.Next(1, 45);
            var (columns, rank) = (rows + (random.Next(3) * random.Next(20)), random.Next(1, rows + 1));
            var scale = Math.Pow(10, random.Next(-90, 90));
            var matrix = (seed % 5) switch
            {
                0 => Build.Random(rows, columns, seed),
                1 => Build.Random(rows, rank, seed) * Build.Random(rank, columns, seed + 1),
                2 => Build.Dense(rows, columns, (i, j) => Math.Exp(-Math.Pow(i - j, 2) / rank / rank)),
                3 => Build.Dense(rows, columns, (i, j) => i + j == 0 || random.Next(columns) == 0 ? 1 : 0),
                _ => Build.Dense(rows, columns, (i, j) => j == i + 1 || i + j == 0 ? Math.Pow(0.1, rows - i) : 0),
            };

            Check(matrix, scale);
        }
    }

    /// <summary>Close values are where divide and conquer would lose the vectors' orthogonality.</summary>
    [Fact]
    public void Values_that_repeat_or_nearly_repeat_keep_their_vectors_orthogonal()
    {
        const int Size = 150;
        Matrix<double> left = Build.Random(Size, Size, 1).QR().Q, right = Build.Random(Size, Size, 2).QR().Q;
        foreach (var gap in new[] { 0, 1e-16, 1e-15, 1e-13, 1e-8 })
        {
            Check(left * Build.DenseDiagonal(Size, Size, i => (i % 3) + (i * gap)) * right, 1);

            // Copies of Wilkinson's matrix, glued by a small entry.
            Check(Build.Dense(Size, Size, (i, j) => i == j ? Math.Abs((i % 21) - 10) : i != j + 1 ? 0 : i % 21 == 0 ? gap : 1), 1);
        }
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        var matrix = Build.Random(140, 4000, 1);
        var alone = Decompose(matrix);

        using var scope = SolveHost.Use(new ThreadHost(3));
        var shared = Decompose(matrix);

        Assert.Equal(alone.Values, shared.Values);
        Assert.Equal(Rows(alone.Long), Rows(shared.Long));
        Assert.InRange(Math.Abs(1 - (alone.Values.Sum(sigma => sigma * sigma) / Math.Pow(matrix.FrobeniusNorm(), 2))), 0, 1e-13);
    }

    private static void Check(Matrix<double> matrix, double scale)
    {
        var (values, shorts, longs) = Decompose(scale * matrix);

        Matrix<double> left = Rows(shorts), right = Rows(longs), sigma = Build.DenseOfDiagonalArray(values) / scale;
        var expected = matrix.Svd(computeVectors: false).S;
        Assert.InRange(((left.Transpose() * sigma * right) - matrix).FrobeniusNorm(), 0, 1e-13 * expected[0]);
        Assert.All(values.Zip(expected), pair => Assert.Equal(pair.Second, pair.First / scale, 1e-13 * expected[0]));
        Assert.All([left, right], basis => Assert.InRange(
            (basis.TransposeAndMultiply(basis) - Build.DenseIdentity(values.Length)).FrobeniusNorm(), 0, 1e-12));
    }

    private static SingularTriplets Decompose(Matrix<double> matrix)
    {
        var rows = new VectorSet(matrix.ColumnCount);
        foreach (var row in matrix.ToRowArrays())
            row.CopyTo(rows.Add());
        return SingularTriplets.Of(rows, default);
    }

    private static Matrix<double> Rows(VectorSet vectors) => Build.Dense(vectors.Count, vectors.Length, (i, j) => vectors[i][j]);
}
