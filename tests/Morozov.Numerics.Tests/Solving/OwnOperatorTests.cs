using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>A user's own matrices, against the normal equations in MathNet's dense algebra.</summary>
public class OwnOperatorTests
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;
    private static readonly NoiseOptions Noise = new() { Level = 0.03, Seed = 4 };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 48)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_shape_of_problem_has_the_normal_equations_solution_errors_and_deviations(int seed)
    {
        var problem = new RandomProblem(seed);
        var options = problem.Options with { Rule = RuleKind.Fixed, Epsilon = 1e-3, Curve = [1e-6, 1e-1] };

        var result = problem.Solver.SimulateField(problem.Known, Noise, 21, options);

        var (f, outcome) = (Vector<double>.Build.Dense(result.Readings), result.Outcome);
        var u = problem.Solve(f, 1e-3);
        Assert.InRange(Distance.Chebyshev([.. u], result.Solution), 0, 1e-9);
        Near.Equal(problem.Discrepancy(u, f), outcome.Discrepancy, 1e-8);
        Near.Equal(Norm(problem.V, u - problem.Prior(f)), outcome.SolutionNorm, 1e-8);
        Near.Equal(Norm(problem.E, u - problem.Exact), outcome.ErrorH1, 1e-8);
        Near.Equal(Norm(problem.O, problem.C * (u - problem.Exact)), outcome.ErrorObs, 1e-8);
        Near.Equal((problem.O * problem.C * u).Sum(), outcome.IntegralSolution, 1e-8);
        foreach (var (i, epsilon) in options.Curve.Index())
        {
            Near.Equal(problem.Discrepancy(problem.Solve(f, epsilon), f), result.CurveDiscrepancy[i], 1e-7);
            Near.Equal(Norm(problem.E, problem.Solve(f, epsilon) - problem.Exact), result.CurveError![i], 1e-7);
        }

        var k = problem.Posterior(1e-3);
        var scale = (Math.Pow(outcome.Discrepancy!.Value, 2) + (1e-3 * Math.Pow(outcome.SolutionNorm!.Value, 2))) / f.Count;
        Assert.All(
            problem.Solver.Deviation(outcome)!.Zip(k.Diagonal()), pair => Near.Equal(Math.Sqrt(scale * pair.Second), pair.First, 1e-7));
        foreach (var (probe, weights) in result.Probes.Zip(problem.Known.ProbeWeights.Select(Vector<double>.Build.Dense)))
        {
            Near.Equal(weights * u, probe.Values[0], 1e-7);
            Near.Equal(Math.Sqrt(scale) * Norm(k, weights), probe.Deviations[0], 1e-7);
        }

        var leaveOneOut = problem.Solver.Reconstruct(
            new(result.Readings), problem.Options with { Rule = RuleKind.LeaveOneOut, Curve = [1e-3] }, problem.Known);
        var misses = ((problem.C * u) - f).PointwiseDivide(1 - (problem.C * k * problem.C.Transpose() * problem.O).Diagonal());
        Near.Equal(misses * misses / f.Count, leaveOneOut.CurveScore![0], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Panels_single_solves_and_the_dual_method_agree_however_replicates_are_divided(int seed)
    {
        var problem = new RandomProblem(seed);
        var options = problem.Options with { Rule = (RuleKind)(seed % 7 % 6), Epsilon = 0.1, Curve = [1e-4] };

        var all = problem.Solver.Simulate(problem.Known, Noise, 0, 40, options);
        var one = problem.Solver.SimulateField(problem.Known, Noise, 37, options);
        var measurement = new Measurement(one.Readings, one.Outcome.Delta) { IsChecked = false };
        var measured = problem.Solver.Reconstruct(measurement, options, problem.Known).Outcome;

        Assert.Equal(all.Outcomes[13..], problem.Solver.Simulate(problem.Known, Noise, 13, 27, options).Outcomes);
        Assert.Equal((all.Outcomes[37], all.CurveError[37]), (one.Outcome, one.CurveError![0]));
        Assert.Equal((measured.Status, measured.Epsilon), (one.Outcome.Status, one.Outcome.Epsilon));
        Near.Equal(measured.DataNorm, one.Outcome.DataNorm, 1e-12);
        if (options.Rule != RuleKind.Morozov || measured.Status != SolveStatus.Solved)
            return;
        Near.Equal(measured.Delta, measured.Discrepancy, 1e-9);
        var dual = problem.Solver.Reconstruct(measurement, options with { Method = MethodKind.DualGradient }, problem.Known);
        Near.Equal(measured.Epsilon, dual.Outcome.Epsilon, 1e-5);
    }

    [Theory]
    [InlineData(40, 1e-12, RuleKind.Morozov)]
    [InlineData(40, 1e12, RuleKind.LeaveOneOut)]
    [InlineData(40, 1e-9, RuleKind.LCurve)]
    [InlineData(1500, 1e-9, RuleKind.Morozov)]
    [InlineData(1500, 1e9, RuleKind.Oracle)]
    public void The_units_of_the_readings_only_move_epsilon(int size, double unit, RuleKind rule)
    {
        Outcome Solve(double factor) => new TikhonovSolver(new Discretisation(factor * Blur(size)))
            .Simulate(Wave(size), Noise, 0, 1, new() { Rule = rule }).Outcomes[0];

        var (plain, scaled) = (Solve(1), Solve(unit));

        Near.Equal(unit * unit * plain.Epsilon, scaled.Epsilon, 1e-4);
        Near.Equal(plain.ErrorH1Rel, scaled.ErrorH1Rel, 1e-4);
    }

    [Fact]
    public void A_curve_has_its_limits_at_the_ends_of_double_precision()
    {
        var (c, known) = (Build.DenseDiagonal(20, 20, i => 1.0 / (i + 1)), Wave(20));
        var exact = Vector<double>.Build.Dense(known.Exact);

        var result = new TikhonovSolver(new Discretisation(c)).SimulateField(known, Noise, 3, new() { Curve = [1e-300, 1e300] });

        var readings = Vector<double>.Build.Dense(result.Readings);
        Assert.InRange(result.CurveDiscrepancy[0], 0, 1e-50);
        Near.Equal((c.Solve(readings) - exact).L2Norm(), result.CurveError![0], 1e-12);
        Near.Equal(readings.L2Norm(), result.CurveDiscrepancy[1], 1e-12);
        Near.Equal(exact.L2Norm(), result.CurveError[1], 1e-12);
    }

    [Fact]
    public void A_sparse_problem_turns_from_Lanczos_to_the_decomposition_with_no_change_in_its_results()
    {
        var (problem, known) = (new Discretisation(Blur(1160)), Wave(1160));
        var (solver, turn) = (new TikhonovSolver(problem), problem.Plan!.FirstDecomposed);
        Assert.InRange(turn, 10, 100);

        var around = solver.Simulate(known, Noise, turn - 1, 2).Outcomes;

        Assert.Equal(solver.SimulateField(known, Noise, turn - 1).Outcome, around[0]);
        var lanczos = solver.Reconstruct(new(solver.SimulateField(known, Noise, turn).Readings, around[1].Delta), null, known).Outcome;
        Near.Equal(lanczos.Epsilon, around[1].Epsilon, 1e-7);
        Near.Equal(lanczos.ErrorH1, around[1].ErrorH1, 1e-7);
    }

    [Fact]
    public void One_full_row_makes_a_problem_dense_or_else_too_large()
    {
        static Matrix<double> WithSum(int size) => Build.SparseOfIndexed(
            size, size, Enumerable.Range(0, size).SelectMany(i => new[] { (0, i, 1.0), (i, i, 1.0) }).Distinct());

        Assert.True(new Discretisation(WithSum(1500)).Plan!.IsDense);
        Assert.Contains("limit", Assert.Throws<MatrixException>(() => new Discretisation(WithSum(8000))).Message);
    }

    [Fact]
    public void An_equation_that_would_drown_the_readings_in_its_rounding_is_refused()
    {
        Matrix<double> c = Build.Random(3, 8, 1), b = 2e11 * Build.Random(5, 8, 2);

        Assert.Equal("B", Assert.Throws<MatrixException>(() => new Discretisation(c, b)).Symbol);
        Assert.Equal(1, new Discretisation(c, b, equationNorm: 4e22 * Build.DenseIdentity(5)).EpsilonScale);
    }

    [Fact]
    public void Finite_differences_with_no_norms_are_solved_however_stiff_they_are()
    {
        const int Side = 60;
        int[] inside = [.. Enumerable.Range(0, Side * Side).Where(i => i % Side is > 0 and < Side - 1 && i / Side is > 0 and < Side - 1)];
        var b = Build.SparseOfIndexed(inside.Length, Side * Side, inside.SelectMany((node, row) =>
            new[] { -Side, -1, 0, 1, Side }.Select(step => (row, node + step, step == 0 ? 4.0 : -1))));
        var c = Build.SparseOfIndexed(600, Side * Side, inside[1400..2000].Select((node, row) => (row, node, 1.0)));
        var known = new KnownValues { Exact = [.. Enumerable.Range(0, Side * Side).Select(i => 1 + (i % Side * (i / Side) / 900.0))] };
        Outcome Solve(double factor) => new TikhonovSolver(new Discretisation(c, factor * b)).Simulate(known, Noise, 0, 1).Outcomes[0];

        // Either holds the equation all but exactly.
        Near.Equal(Solve(1e5).Epsilon, Solve(1e7).Epsilon, 1e-6);
    }

    private static double Norm(Matrix<double> gram, Vector<double> x) => Math.Sqrt(x * (gram * x));

    private static KnownValues Wave(int size) => new() { Exact = Generate.Sinusoidal(size, size, 1.5, 1) };

    private static Matrix<double> Blur(int size) => Build.SparseOfIndexed(
        size, size,
        from i in Enumerable.Range(0, size)
        from j in Enumerable.Range(i - 8, 17)
        where j >= 0 && j < size
        select (i, j, Math.Exp(-Math.Pow(i - j, 2) / 8) / 5));

    /// <summary>Tall or wide, of full or low rank, and with or without each thing that a user may leave out.</summary>
    private sealed class RandomProblem
    {
        private readonly Matrix<double>? _b;
        private readonly Matrix<double> _m;
        private readonly Vector<double> _load;
        private readonly Matrix<double> _open;
        private readonly Vector<double> _given;

        public RandomProblem(int seed)
        {
            var random = new Random(seed);
            bool Maybe(int oneIn = 2) => random.Next(oneIn) == 0;
            Matrix<double> Any(int rows, int columns) => Build.Random(rows, columns, random.Next()) / Math.Sqrt(columns);
            Matrix<double> Gram(int size) =>
                Build.DenseIdentity(size) + (Any(size, size) is var root && Maybe() ? root.TransposeAndMultiply(root) : 0 * root);

            var (n, m, p) = (random.Next(8, 40), random.Next(8, 40), random.Next(1, 7));
            (C, V, O, _m) = (Maybe(3) ? Any(m, 3) * Any(3, n) : Any(m, n), Gram(n), Gram(m), Gram(p));
            (_b, Exact) = (Maybe(3) ? Any(p, n) : null, 1 + Any(n, 1).Column(0));
            (_load, E) = ((_b ?? Build.Dense(p, n)) * Exact, Maybe(4) ? Gram(n) : V);
            int[] given = Maybe(4) ? [2, n - 1] : [];
            _open = Build.DenseOfColumnVectors(Build.DenseIdentity(n).EnumerateColumns().Where((_, j) => !given.Contains(j)));
            _given = Vector<double>.Build.Dense(n, i => given.Contains(i) ? Exact[i] + 0.01 : 0);
            Known = new KnownValues
            {
                Exact = [.. Exact],
                Load = _b is null ? null : [.. _load],
                PriorIsMean = Maybe(3),
                Prior = Maybe(3) ? [.. Any(n, 1).Column(0)] : null,
                Given = Array.ConvertAll(given, i => _given[i]),
                ProbeWeights = Maybe(4) ? [[.. Any(n, 1).Column(0)]] : [],
            };
            Options = new SolveOptions { Projector = Maybe(3) ? ProjectorKind.Mean : ProjectorKind.None };
            Solver = new TikhonovSolver(new Discretisation(C, _b, V, _b is null ? null : _m, O, ReferenceEquals(E, V) ? null : E, given));
        }

        public Matrix<double> C { get; }

        public Matrix<double> V { get; }

        public Matrix<double> O { get; }

        public Matrix<double> E { get; }

        public Vector<double> Exact { get; }

        public KnownValues Known { get; }

        public SolveOptions Options { get; }

        public TikhonovSolver Solver { get; }

        private Matrix<double> B => _b ?? Build.Dense(_m.RowCount, C.ColumnCount);

        public Vector<double> Prior(Vector<double> f) => Vector<double>.Build.Dense(
            C.ColumnCount, i => Known.PriorIsMean ? (O * f).Sum() / O.RowSums().Sum() : Known.Prior?[i] ?? 0);

        public Matrix<double> Posterior(double epsilon) =>
            _open * (_open.Transpose() * Normal(epsilon) * _open).Inverse() * _open.Transpose();

        public Vector<double> Solve(Vector<double> f, double epsilon)
        {
            var load = (C.Transpose() * O * f) + (B.Transpose() * _m.Solve(_load)) + (epsilon * V * Prior(f));
            var u = _given + (Posterior(epsilon) * (load - (Normal(epsilon) * _given)));

            // An explicit inverse loses the digits of a small residual, and a step of refinement brings them back.
            u += Posterior(epsilon) * (load - (Normal(epsilon) * u));
            if (Options.Projector == ProjectorKind.None)
                return u;
            var mean = C.Transpose() * O.RowSums();
            return u + (Posterior(epsilon) * mean * (((O * f).Sum() - (mean * u)) / (mean * (Posterior(epsilon) * mean))));
        }

        public double Discrepancy(Vector<double> u, Vector<double> f) =>
            double.Hypot(Norm(O, (C * u) - f), Norm(_m.Inverse(), (B * u) - _load));

        private Matrix<double> Normal(double epsilon) => (C.Transpose() * O * C) + (B.Transpose() * _m.Solve(B)) + (epsilon * V);
    }
}
