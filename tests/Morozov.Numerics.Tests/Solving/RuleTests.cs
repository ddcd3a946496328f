using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

public class RuleTests
{
    private static readonly AssimilationProblem Problem = Setups.Laplace(ObservedRegion.FiveDisks(0.4), 24);
    private static readonly MorozovSolver Solver = new(Problem);
    private static readonly KnownFields Known = Setups.Known(Problem);
    private static readonly NoiseOptions Noise = new() { Level = 0.05 };

    public static TheoryData<RuleKind, int> Searches() => new()
    {
        { RuleKind.Oracle, 0 }, { RuleKind.LCurve, 0 }, { RuleKind.QuasiOptimality, 0 },
        { RuleKind.Oracle, 50 }, { RuleKind.LCurve, 50 }, { RuleKind.QuasiOptimality, 50 },
    };

    [Theory]
    [MemberData(nameof(Searches))]
    public void The_chosen_epsilon_is_a_minimum_of_the_rules_function_by_finite_differences(RuleKind rule, int replicate)
    {
        const double Step = 0.02;
        var options = new SolveOptions { Rule = rule, Projector = ProjectorKind.Mean };
        var epsilon = Solver.Simulate(Known, Noise, replicate, 1, options).Outcomes[0].Epsilon!.Value;
        var experiment = Solver.Core.Prepare(Known.Values, Noise, options, default);
        var direct = new DirectSolver(experiment.Inversion, experiment.Data.Of(replicate));

        var points = Enumerable.Range(-2, 5).Select(i => direct.At(epsilon * Math.Exp(i * Step))).ToArray();

        Assert.True(Objective(2) < Objective(1) && Objective(2) < Objective(3));

        double Objective(int i) => rule switch
        {
            RuleKind.Oracle => points[i].Error,
            RuleKind.QuasiOptimality =>
                Problem.Model.Discretisation.Sparse.V.Norm([.. points[i + 1].Field.Zip(points[i - 1].Field, (a, b) => a - b)]),
            _ => -Curvature(Differences(i, point => point.Discrepancy), Differences(i, point => point.Norm)),
        };

        (double First, double Second) Differences(int i, Func<DirectSolution, double> value)
        {
            var (before, at, after) = (Math.Log(value(points[i - 1])), Math.Log(value(points[i])), Math.Log(value(points[i + 1])));
            return ((after - before) / 2, after - (2 * at) + before);
        }

        static double Curvature((double First, double Second) x, (double First, double Second) y) =>
            ((x.First * y.Second) - (x.Second * y.First)) / Math.Pow(double.Hypot(x.First, y.First), 3);
    }

    [Fact]
    public void No_rule_beats_the_oracle_on_the_same_draw()
    {
        var oracle = Solver.Simulate(Known, Noise, 0, 24, new() { Rule = RuleKind.Oracle }).Outcomes;

        foreach (var rule in new[] { RuleKind.Morozov, RuleKind.Fixed, RuleKind.LCurve, RuleKind.QuasiOptimality })
        {
            var rival = Solver.Simulate(Known, Noise, 0, 24, new() { Rule = rule, Epsilon = 1e-4 }).Outcomes;
            Assert.All(oracle.Zip(rival), pair => Assert.True(pair.First.ErrorH1 <= pair.Second.ErrorH1 * (1 + 1e-7)));
        }
    }

    [Fact]
    public void Tau_scales_the_discrepancy_and_not_delta()
    {
        var outcome = Solver.Simulate(Known, Noise, 0, 1, new() { Tau = 1.5 }).Outcomes[0];

        Near.Equal(0.05 * Problem.ObservedNorm(Known.Exact), outcome.Delta, 1e-14);
        Near.Equal(1.5 * outcome.Delta, outcome.Discrepancy, 1e-9);
    }

    [Theory]
    [InlineData(RuleKind.Oracle)]
    [InlineData(RuleKind.QuasiOptimality)]
    public void An_optimum_at_the_end_of_the_range_is_no_answer(RuleKind rule)
    {
        // A constant observed everywhere is an eigenvector of A*A, so both functions only fall towards ε = 0.
        var mesh = Setups.Grid(3, 1, (_, _) => 1);
        var problem = new LaplaceProblem(mesh, Setups.ObservedTriangles(mesh));

        var result = new MorozovSolver(problem).SimulateField(new(problem, (_, _, _) => 1), new() { Level = 0 }, 0, new() { Rule = rule });

        Assert.Equal(SolveStatus.NoOptimum, result.Outcome.Status);
        Assert.Null(result.Outcome.Epsilon);
        Assert.Null(result.Outcome.ErrorH1);
        Assert.Null(result.Solution);
        Assert.Contains("no optimum", result.Outcome.Message);
    }
}
