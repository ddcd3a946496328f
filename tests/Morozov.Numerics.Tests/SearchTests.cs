using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Search;

namespace Morozov.Numerics.Tests;

public class SearchTests
{
    private static readonly double[] Sizes = [Math.Log(0.3), Math.Log(0.8), Math.Log(1.7), Math.Log(0.01), Math.Log(0.5)];

    private static readonly Evaluation[] Known =
        [.. Scattered(2, seed: 1).Take(11).Select(point => new Evaluation(point, Math.Sin(5 * point[0]) + point[1], 0.1 * point[1]))];

    [Fact]
    public void The_process_and_its_evidence_are_those_of_the_dense_formulas()
    {
        static double Kernel(double[] a, double[] b) =>
            Math.Sqrt(3) * double.Hypot((a[0] - b[0]) / 0.3, (a[1] - b[1]) / 0.8) is var r ? 1.7 * (1 + r) * Math.Exp(-r) : 0;
        double[] point = [0.4, 0.7];
        var matrix = Matrix<double>.Build.Dense(
            Known.Length, Known.Length, (i, j) => Kernel(Known[i].Point, Known[j].Point) + (i == j ? 0.01 + (0.5 * Known[i].Variance) : 0));
        var values = Vector<double>.Build.Dense(Known.Length, i => Known[i].Value);
        var reach = Vector<double>.Build.Dense(Known.Length, i => Kernel(point, Known[i].Point));
        var process = new GaussianProcess(new Covariance(Sizes));
        Array.ForEach(Known, process.Add);

        Assert.Equal(reach * matrix.Solve(values), process.At(point).Mean, 1e-10);
        Assert.Equal(Math.Sqrt(1.7 - (reach * matrix.Solve(reach))), process.At(point).Deviation, 1e-10);
        Assert.Equal(
            -((values * matrix.Solve(values)) + Math.Log(matrix.Determinant())) / 2,
            new Covariance(Sizes).LogEvidence(Known, new double[Sizes.Length]), 1e-9);
    }

    [Fact]
    public void The_gradients_are_those_of_finite_differences()
    {
        AssertGradient((sizes, gradient) => new Covariance(sizes).LogEvidence(Known, gradient), Sizes);
        AssertGradient(new ExpectedImprovement(Known).Log, [0.8, 0.3]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Forty_evaluations_find_the_least_value_of_Branins_function(int seed) =>
        Assert.Equal(5 / (4 * Math.PI), Minimise(Branin, new Cube(2), 40, seed).Min(one => one.Value), 0.01);

    [Fact]
    public void Points_with_no_value_are_left_behind()
    {
        var tried = Minimise(point => point[0] < 0.4 ? double.NaN : Branin(point), new Cube(2), 48, seed: 1);

        Assert.Equal(5 / (4 * Math.PI), tried.Where(one => !double.IsNaN(one.Value)).Min(one => one.Value), 0.01);
        Assert.InRange(tried.Skip(Proposer.Opening(2)).Count(one => double.IsNaN(one.Value)), 0, 8);
    }

    [Fact]
    public void A_least_value_in_a_hole_is_sought_on_its_rim()
    {
        static double Radius(double[] point) => double.Hypot(point[0] - 0.5, point[1] - 0.5);
        static double Distance(double[] point) => double.Hypot(double.Hypot(point[0] - 0.56, point[1] - 0.58), point[2] - 0.2);
        var tried = Minimise(Distance, new Cube(3, point => Radius(point) >= 0.3), 48, seed: 1);

        Assert.All(tried, one => Assert.True(Radius(one.Point) >= 0.3));
        Assert.Equal(0.2, tried.Min(one => one.Value), 0.01);
    }

    [Fact]
    public void A_domain_of_few_points_has_each_tried_once_even_where_all_values_are_equal()
    {
        foreach (var function in (Func<double[], double>[])[point => point[0], _ => 1])
        {
            var tried = Minimise(function, new Cube(1, Digits: 1), 20, seed: 1);

            Assert.Equal(Enumerable.Range(0, 11).Select(i => i / 10.0), tried.Select(one => one.Point[0]).Order());
        }
    }

    private static double Branin(double[] point)
    {
        var (x, y) = ((15 * point[0]) - 5, 15 * point[1]);
        return Math.Pow(y - (5.1 * x * x / (4 * Math.PI * Math.PI)) + (5 * x / Math.PI) - 6, 2)
            + (10 * (1 - (1 / (8 * Math.PI))) * Math.Cos(x)) + 10;
    }

    private static IEnumerable<double[]> Scattered(int dimension, int seed) => CounterRandom.Uniforms(seed, -1).Chunk(dimension);

    private static List<Evaluation> Minimise(Func<double[], double> function, Cube cube, int count, int seed)
    {
        var tried = Scattered(cube.Dimension, seed).Select(cube.Snap).Where(cube.Allows).DistinctBy(point => point[0])
            .Take(Proposer.Opening(cube.Dimension)).Select(point => new Evaluation(point, function(point))).ToList();
        while (tried.Count < count)
        {
            var proposer = new Proposer(cube, [.. tried], seed);
            for (var member = 0; member < 4; member++)
            {
                if (proposer.Propose() is not { } point)
                    return tried;
                proposer.Take(point);
                tried.Add(new Evaluation(point, function(point)));
            }
        }

        return tried;
    }

    private static void AssertGradient(Rprop.Objective objective, double[] point)
    {
        const double Step = 1e-6;
        var gradient = new double[point.Length];
        objective(point, gradient);
        double At(int axis, double shift) => objective([.. point.Select((x, i) => i == axis ? x + shift : x)], new double[point.Length]);
        foreach (var (axis, slope) in gradient.Index())
            Assert.Equal((At(axis, Step) - At(axis, -Step)) / (2 * Step), slope, 1e-5 * (1 + Math.Abs(slope)));
    }

    private sealed record Cube(int Dimension, Func<double[], bool>? Condition = null, int Digits = 4) : ISearchDomain
    {
        public double[] Snap(double[] point) => Array.ConvertAll(point, x => Math.Round(x, Digits));

        public bool Allows(double[] point) => Condition?.Invoke(point) ?? true;
    }
}
