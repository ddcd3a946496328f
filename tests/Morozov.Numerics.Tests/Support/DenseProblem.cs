using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Tests.Support;

/// <summary>The definitions themselves, on a discretisation's public matrices made dense, by MathNet alone.</summary>
internal sealed class DenseProblem
{
    private readonly Matrix<double> _v, _o, _b, _c, _mInverse;
    private readonly Vector<double> _load, _f, _given, _prior;
    private readonly int[] _open;
    private readonly Dictionary<double, Matrix<double>> _inverses = [];

    public DenseProblem(Discretisation discretisation, KnownValues known, double[] readings)
    {
        static Matrix<double> Dense(Matrix<double> matrix) => Matrix<double>.Build.DenseOfMatrix(matrix);
        (_v, _o, _b, _c) = (Dense(discretisation.V), Dense(discretisation.O), Dense(discretisation.B), Dense(discretisation.C));
        _mInverse = Dense(discretisation.M).Inverse();
        var (size, vectors) = (discretisation.Size, Vector<double>.Build);
        _open = [.. Enumerable.Range(0, size).Except(discretisation.Given)];
        (_load, _f) = (vectors.Dense(known.Load ?? new double[_b.RowCount]), vectors.Dense(readings));
        _given = vectors.DenseOfIndexed(size, discretisation.Given.Zip(known.Given));
        _prior = known.PriorIsMean
            ? vectors.Dense(size, (_o * _f).Sum() / _o.RowSums().Sum())
            : vectors.Dense(known.Prior ?? new double[size]);
        Normal = _b.TransposeThisAndMultiply(_mInverse * _b) + _c.TransposeThisAndMultiply(_o * _c);
    }

    private Matrix<double> Normal { get; }

    /// <summary>(N + εV)⁻¹ on the unknowns that are not given, and 0 at the others.</summary>
    public Matrix<double> Inverse(double epsilon)
    {
        if (_inverses.TryGetValue(epsilon, out var known))
            return known;
        var (whole, inverse) = (Normal + (epsilon * _v), Matrix<double>.Build.SameAs(_v));
        var open = Matrix<double>.Build.Dense(_open.Length, _open.Length, (row, column) => whole[_open[row], _open[column]]).Inverse();
        foreach (var (row, column, value) in open.EnumerateIndexed())
            inverse[_open[row], _open[column]] = value;
        return _inverses[epsilon] = inverse;
    }

    public Vector<double> Solution(double epsilon)
    {
        var (inverse, u) = (Inverse(epsilon), _given);
        for (var pass = 0; pass < 3; pass++)
        {
            u += inverse * (_b.TransposeThisAndMultiply(_mInverse * (_load - (_b * u))) + _c.TransposeThisAndMultiply(_o * (_f - (_c * u)))
                + (epsilon * (_v * (_prior - u))));
        }

        return u;
    }

    /// <summary>E, scaled.</summary>
    public double Discrepancy(Vector<double> u) => Math.Sqrt(Form(_mInverse, (_b * u) - _load) + Form(_o, (_c * u) - _f));

    public double Penalty(Vector<double> u) => Form(_v, u - _prior);

    public Matrix<double> Covariance(double epsilon)
    {
        var u = Solution(epsilon);
        return (Math.Pow(Discrepancy(u), 2) + (epsilon * Penalty(u))) / _f.Count * Inverse(epsilon);
    }

    public double LeaveOneOutScore(double epsilon) =>
        ((_c * Solution(epsilon)) - _f).PointwiseDivide(1 - (_c * Inverse(epsilon) * _c.Transpose() * _o).Diagonal()).PointwisePower(
            2).Average();

    private static double Form(Matrix<double> gram, Vector<double> x) => x * (gram * x);
}
