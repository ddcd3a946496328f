using System.Globalization;
using System.Text.RegularExpressions;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

public class StatusTests
{
    private static readonly AssimilationProblem Problem = Setups.Problem("laplace", 12);
    private static readonly MorozovSolver Solver = new(Problem);
    private static readonly KnownFields Known = Setups.Known(Problem);
    private static readonly double[] Data = Solver.SimulateField(Known, new() { Level = 0.05 }, 0).Data;

    [Fact]
    public void Noise_as_large_as_the_data_gives_zero()
    {
        var result = Solver.Reconstruct(Data, Problem.ObservedNorm(Data), known: Known);

        Assert.Equal(SolveStatus.NoiseDominates, result.Outcome.Status);
        Assert.Null(result.Outcome.Epsilon);
        Assert.All(result.Solution!, value => Assert.Equal(0, value));
        Assert.Equal(1, result.Outcome.ErrorH1Rel);
        Assert.Contains("solution is zero", result.Outcome.Message);
    }

    [Fact]
    public void The_search_goes_far_beyond_the_curve()
    {
        var delta = (1 - 1e-9) * Problem.ObservedNorm(Data);

        var outcome = Solver.Reconstruct(Data, delta, new() { Curve = [1e-3, 1e-2] }).Outcome;

        Assert.InRange(outcome.Epsilon!.Value, 1e7, 1e10);
        Near.Equal(delta, outcome.Discrepancy, 1e-13);
    }

    [Theory]
    [InlineData("laplace", 1)]
    [InlineData("laplace", 1.5)]
    [InlineData("cauchy", 1)]
    [InlineData("heat", 1)]
    public void Below_the_floor_the_message_names_a_delta_that_just_works(string kind, double tau)
    {
        var problem = Setups.Problem(kind, kind == "heat" ? 7 : 20);
        var (solver, options) = (new MorozovSolver(problem), new SolveOptions { Tau = tau });
        var data = solver.SimulateField(Setups.Known(problem), new() { Level = 0.05 }, 0).Data;

        var (outcome, solution, _, _, _) = solver.Reconstruct(data, 1e-6, options, Setups.Known(problem));

        Assert.Equal(SolveStatus.BelowFloor, outcome.Status);
        Assert.Null(solution);
        Assert.All(new[] { outcome.Epsilon, outcome.ErrorH1, outcome.ErrorObs, outcome.Discrepancy }, value => Assert.Null(value));
        Assert.True(outcome.Floor >= outcome.PerpNorm);
        var least = double.Parse(Regex.Match(outcome.Message!, "works is ([^:]+):").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.Equal(SolveStatus.Solved, solver.Reconstruct(data, least, options).Outcome.Status);
        Assert.Equal(SolveStatus.BelowFloor, solver.Reconstruct(data, 0.998 * least, options).Outcome.Status);
    }

    [Fact]
    public void No_noise_is_below_the_floor_of_morozovs_rule() =>
        Assert.All(
            Solver.Simulate(Known, new() { Level = 0 }, 0, 3).Outcomes, outcome => Assert.Equal(SolveStatus.BelowFloor, outcome.Status));

    [Fact]
    public void Without_an_exact_solution_only_the_errors_are_missing()
    {
        var options = new SolveOptions { Curve = [1e-3] };

        var (blind, informed) = (Solver.Reconstruct(Data, 0.02, options), Solver.Reconstruct(Data, 0.02, options, Known));

        Assert.Null(blind.CurveError);
        Assert.All(
            new[] { blind.Outcome.ErrorH1, blind.Outcome.ErrorH1Rel, blind.Outcome.ErrorObs, blind.Outcome.ErrorObsRel }, Assert.Null);
        Near.Equal(informed.Outcome.Epsilon, blind.Outcome.Epsilon, 1e-9);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(24)]
    public void A_zero_solution_never_gives_a_number_that_is_not_finite(int cells)
    {
        var problem = Setups.Problem("laplace", cells);
        var (solver, zero) = (new MorozovSolver(problem), new KnownFields(problem, (_, _, _) => 0));
        var cases =
            from rule in Enum.GetValues<RuleKind>().Except([RuleKind.Evidence])
            from projector in new[] { ProjectorKind.None, ProjectorKind.Natural }
            from noise in new NoiseOptions[] { new() { Level = 0.05 }, new() { Delta = 0.1 } }
            select solver.Simulate(zero, noise, 40, 1, new() { Rule = rule, Epsilon = 1e-3, Projector = projector, Curve = [1e-9, 1] });

        Assert.All(cases, result =>
        {
            var outcome = result.Outcomes[0];
            var numbers = typeof(Outcome).GetProperties().Select(property => property.GetValue(outcome)).OfType<double>();
            Assert.All(numbers.Concat(result.CurveDiscrepancy).Concat(result.CurveError), value => Assert.True(double.IsFinite(value)));
            Assert.Null(outcome.ErrorH1Rel);
            Assert.Null(outcome.ErrorObsRel);
        });
    }

    [Theory]
    [InlineData(1e-100)]
    [InlineData(1e100)]
    public void Epsilon_does_not_depend_on_the_unit_of_the_data(double unit)
    {
        var scaled = Solver.Reconstruct([.. Data.Select(value => unit * value)], 0.02 * unit).Outcome;

        Near.Equal(Solver.Reconstruct(Data, 0.02).Outcome.Epsilon, scaled.Epsilon, 1e-8);
    }

    [Fact]
    public void Data_that_overflow_are_refused() =>
        Assert.Throws<ArithmeticException>(() => Solver.Reconstruct([.. Data.Select(value => 1e200 * value)], 1));

    [Fact]
    public void A_mesh_with_no_interior_node_is_solved()
    {
        var mesh = MeshReader.Read("4 2 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n1 2 3 1\n1 3 4 0\n"u8, "square.msh");
        var problem = new LaplaceProblem(mesh, Setups.ObservedTriangles(mesh));

        var outcome = new MorozovSolver(problem).Simulate(Setups.Known(problem), new() { Level = 0.05 }, 0, 1).Outcomes[0];

        Near.Equal(outcome.Delta, outcome.Discrepancy, 1e-9);
    }

    [Fact]
    public void A_projector_with_no_meaning_is_refused_by_name()
    {
        var cauchy = Setups.Problem("cauchy", 6);
        var natural = new SolveOptions { Projector = ProjectorKind.Natural };

        var error = Assert.Throws<InputException>(() => new MorozovSolver(cauchy).Reconstruct(new double[cauchy.Size], 1, natural));

        Assert.Contains("natural", error.Message);
        Assert.Contains(
            "not 5000", Assert.Throws<InputException>(() => Solver.Reconstruct(Data, 1, natural with { Modes = 5000 })).Message);
    }

    [Fact]
    public void A_cauchy_problem_needs_some_unobserved_boundary_in_every_part()
    {
        var mesh = Setups.Grid(5, 1, (x, _) => Math.Abs(x - 0.5) < 0.1 ? -1 : 0);

        Assert.Throws<InputException>(() => new CauchyProblem(mesh, [.. mesh.Outline.Where(edge => mesh.X[edge.A] < 0.5)]));
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, true)]
    [InlineData(6, false)]
    public void Modes_that_split_a_cluster_of_the_square_are_noted(int modes, bool isSplit)
    {
        var outcome = Solver.Reconstruct(Data, 0.02, new() { Projector = ProjectorKind.Natural, Modes = modes }).Outcome;

        Assert.Equal(SolveStatus.Solved, outcome.Status);
        Assert.Equal(isSplit, outcome.Message?.Contains("splits a cluster", StringComparison.Ordinal) ?? false);
    }
}
