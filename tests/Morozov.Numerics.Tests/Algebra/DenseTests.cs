using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Tests.Algebra;

public class DenseTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(7, 19, 33)]
    [InlineData(130, 210, 17)]
    public void Products_and_transposes_are_MathNets(int rows, int inner, int columns)
    {
        var (left, right) = (Matrix<double>.Build.Random(rows, inner, seed: 1), Matrix<double>.Build.Random(inner, columns, seed: 2));
        Assert.True((Back(Ours(left).Times(Ours(right))) - (left * right)).L1Norm() < 1e-10);
        Assert.True((Back(Ours(left).Transpose().TransposeTimes(Ours(right))) - (left * right)).L1Norm() < 1e-10);
    }

    [Theory]
    [InlineData(3, 2, 5)]
    [InlineData(37, 37, 150)]
    [InlineData(50, 21, 17_001)]
    public void A_set_of_vectors_combines_them_as_MathNet_does(int count, int kept, int length)
    {
        var (rows, weights) = (Matrix<double>.Build.Random(count, length, seed: 1), Matrix<double>.Build.Random(kept, count, seed: 2));
        var (set, sum, expected) = (new VectorSet(length), new double[length], weights * rows);
        foreach (var row in rows.ToRowArrays())
            row.CopyTo(set.Add());
        Panel coefficients = new(count), sums = new(length);
        coefficients.SetLane(5, weights.Row(1).ToArray());

        set.AddCombination(weights.Row(0).ToArray(), sum);
        set.AddCombination(coefficients, count, sums);
        set.Recombine(weights.ToRowMajorArray(), default);

        Assert.InRange(expected.Row(0).Zip(sum, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-12);
        Assert.InRange(expected.Row(1).Select((a, i) => Math.Abs(a - sums[i, 5])).Max(), 0, 1e-12);
        Assert.InRange((Matrix<double>.Build.Dense(kept, length, (i, j) => set[i][j]) - expected).L1Norm(), 0, 1e-11);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(53)]
    public void The_inverse_factor_turns_a_definite_matrix_into_the_identity(int size)
    {
        var root = Matrix<double>.Build.Random(2 * size, size, seed: 3);
        var matrix = root.TransposeThisAndMultiply(root);
        var inverse = Back(SignedCholesky.InverseFactor(Ours(matrix))!);
        Assert.True(((inverse * matrix * inverse.Transpose()) - Matrix<double>.Build.DenseIdentity(size)).L1Norm() < 1e-11);
        Assert.Null(SignedCholesky.InverseFactor(Ours(-matrix)));
    }

    private static DenseMatrix Ours(Matrix<double> matrix) => DenseMatrix.Of(matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);

    private static Matrix<double> Back(DenseMatrix matrix) =>
        Matrix<double>.Build.DenseOfRowMajor(matrix.Rows, matrix.Columns, matrix.ToArray());
}
