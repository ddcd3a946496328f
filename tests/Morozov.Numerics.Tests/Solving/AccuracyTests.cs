using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>
/// Both fast paths against the direct solve. Replicate 0 goes by Lanczos on all but tiny meshes, and a late one by a
/// basis.
/// </summary>
public class AccuracyTests
{
    private const double Tolerance = 1e-6;
    private const int Late = 1234;
    private static readonly double[] Curve = [1e-8, 1e-5, 1e-2, 1e2];

    public static TheoryData<int> Seeds() => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_domains_levels_and_projectors_agree_with_the_direct_solve(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        var region = random.Next(4) switch
        {
            0 => ObservedRegion.Disk(Between(0.1, 0.6)),
            1 => ObservedRegion.Exterior(Between(0.3, 0.7)),
            2 => ObservedRegion.FiveDisks(Between(0.1, 0.4)),
            _ => ObservedRegion.Union(
                [new Disk(Between(0.2, 0.3), Between(0.2, 0.8), 0.15)], [new Rectangle(0.7, 0.5, 0.2, Between(0.2, 0.8))]),
        };
        var problem = Setups.Laplace(region, random.Next(2) == 0 ? random.Next(6, 14) : random.Next(22, 27));
        var level = seed < 2 ? 1e-6 : seed < 4 ? 0.5 : Math.Exp(Between(Math.Log(1e-6), Math.Log(0.5)));
        var isLinear = level < 1e-3 && seed % 3 < 2;
        var known = new KnownFields(problem, isLinear ? Setups.Linear : seed % 2 == 0 ? Setups.Cubic : Setups.Exponential);
        var noise = new NoiseOptions { Level = level, Seed = seed, Model = (NoiseModel)random.Next(3), Length = 0.1 };
        var options = new SolveOptions { Projector = (ProjectorKind)(seed % 4), Modes = random.Next(1, 8), Curve = Curve };

        Compare(new MorozovSolver(problem), known, noise, options, 0, Late);
    }

    [Theory]
    [InlineData("cauchy", 8, 0.02, ProjectorKind.None)]
    [InlineData("cauchy", 24, 0.02, ProjectorKind.Mean)]
    [InlineData("cauchy", 24, 1e-6, ProjectorKind.None)]
    [InlineData("heat", 5, 0.05, ProjectorKind.Mean)]
    [InlineData("heat", 9, 0.05, ProjectorKind.None)]
    [InlineData("heat", 9, 1e-6, ProjectorKind.Mean)]
    public void Cauchy_and_heat_agree_with_the_direct_solve(string kind, int cells, double level, ProjectorKind projector)
    {
        var problem = Setups.Problem(kind, cells);
        var known = level < 1e-3 ? new KnownFields(problem, Setups.Linear) : Setups.Known(problem);

        Compare(
            new MorozovSolver(problem), known, new NoiseOptions { Level = level }, new() { Projector = projector, Curve = Curve }, 0, Late);
    }

    [Theory]
    [InlineData(1e-3, 8)]
    [InlineData(1e-3, 18)]
    [InlineData(1e3, 8)]
    [InlineData(30, 18)]
    public void Meshes_in_other_units_with_holes_and_separate_parts_agree_with_the_direct_solve(double side, int cells)
    {
        var mesh = Setups.Grid(cells, side, (x, y) =>
            Math.Abs(y - 0.69) < 0.06 || (Math.Abs(x - 0.8) < 0.1 && Math.Abs(y - 0.3) < 0.1) ? -1 : x is > 0.1 and < 0.6 ? 1 : 0);
        var problem = new LaplaceProblem(mesh, Setups.ObservedTriangles(mesh));
        var known = new KnownFields(problem, (x, y, t) => Setups.Cubic(x / side, y / side, t));
        var options = new SolveOptions { Projector = ProjectorKind.Natural, Modes = 3, Curve = Curve };

        var solver = new MorozovSolver(problem);
        Compare(solver, known, new NoiseOptions { Level = 0.05 }, options with { Projector = ProjectorKind.None }, 0, Late);
        Compare(solver, known, new NoiseOptions { Level = 0.05 }, options, 0);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-11)]
    public void Exact_data_with_a_fixed_epsilon_agree_with_the_direct_solve(double epsilon)
    {
        var problem = Setups.Problem("laplace", 22);
        var options = new SolveOptions { Rule = RuleKind.Fixed, Epsilon = epsilon };

        Compare(new MorozovSolver(problem), Setups.Known(problem), new NoiseOptions { Level = 0 }, options, 0);
    }

    [Fact]
    public void A_source_term_agrees_with_the_direct_solve()
    {
        var problem = Setups.Problem("laplace", 24);
        var known = new KnownFields(problem, (x, y, _) => Math.Exp(x + y), source: (x, y, _) => -2 * Math.Exp(x + y));
        var options = new SolveOptions { Projector = ProjectorKind.Natural, Curve = Curve };

        Compare(new MorozovSolver(problem), known, new NoiseOptions { Level = 0.01 }, options, 0, Late);
    }

    [Fact]
    public void The_certificate_accepts_the_planned_basis_and_rejects_one_that_is_too_small()
    {
        var problem = Setups.Laplace(ObservedRegion.FiveDisks(0.4), 30);
        var experiment = new MorozovSolver(problem).Core.Prepare(
            Setups.Known(problem).Values, new() { Level = 0.05 }, new() { Curve = Curve }, default);
        var (inversion, forward) = (experiment.Inversion, experiment.Inversion.Forward);
        var kernel = forward.Size - forward.FreeCount;

        Assert.True(Certify(BasisPlan.For(forward.Size, kernel, isClustered: true)[0].Size));
        Assert.False(Certify(kernel));

        bool Certify(int size) => Certificate.Examine(
            new ReducedModel(new SpectralBasis(forward, inversion.Projector, size, default), inversion, default), experiment).IsValid;
    }

    /// <summary>A basis that fails its certificate gives way to Lanczos, so the results alone would not show a fault in it.</summary>
    [Theory]
    [InlineData("laplace", RuleKind.Morozov, ProjectorKind.None, ProjectorKind.Natural)]
    [InlineData("laplace", RuleKind.Morozov, ProjectorKind.Admissible, null)]
    [InlineData("laplace", RuleKind.Oracle, ProjectorKind.Mean, null)]
    [InlineData("cauchy", RuleKind.Morozov, ProjectorKind.Mean, null)]
    public void A_partial_basis_lies_on_the_rim_and_passes_its_certificate(
        string kind, RuleKind rule, ProjectorKind projector, ProjectorKind? constraint)
    {
        var problem = Setups.Problem(kind, 24);
        var options = new SolveOptions { Rule = rule, Projector = projector, Constraint = constraint, Modes = 3, Curve = Curve };
        var experiment = new MorozovSolver(problem).Core.Prepare(Setups.Known(problem).Values, new() { Level = 0.05 }, options, default);
        var (inversion, forward) = (experiment.Inversion, experiment.Inversion.Forward);

        var basis = new SpectralBasis(forward, inversion.Projector, inversion.Plan.Bases[0].Size, default);
        var model = new ReducedModel(basis, inversion, default);

        Assert.NotNull(basis.Condensed);
        Assert.InRange(model.Readings.Rank, 1, forward.ObservedCount - forward.Discretisation.Layout!.Enclosed.Length + 24);
        Assert.True(Certificate.Examine(model, experiment).IsValid);
    }

    [Fact]
    public void A_region_that_is_all_rim_is_not_condensed()
    {
        var mesh = Setups.Grid(24, 1, (x, _) => (int)(24 * x) % 3 == 1 ? 1 : 0);
        var problem = new LaplaceProblem(mesh, Setups.ObservedTriangles(mesh));
        var experiment = new MorozovSolver(problem).Core.Prepare(
            Setups.Known(problem).Values, new() { Level = 0.05 }, new() { Curve = Curve, Constraint = ProjectorKind.Mean }, default);
        var inversion = experiment.Inversion;

        var basis = new SpectralBasis(inversion.Forward, inversion.Projector, size: 480, default);

        Assert.Equal((false, null), (basis.IsComplete, basis.Condensed));
        Assert.True(Certificate.Examine(new ReducedModel(basis, inversion, default), experiment).IsValid);
    }

    [Fact]
    public void A_partial_basis_has_the_leave_one_out_scores_of_Lanczos()
    {
        var problem = Setups.Problem("laplace", 24);
        var options = new SolveOptions { Rule = RuleKind.LeaveOneOut, Curve = [1e-5, 1e-2, 1] };
        var experiment = new MorozovSolver(problem).Core.Prepare(Setups.Known(problem).Values, new() { Level = 0.05 }, options, default);
        var inversion = experiment.Inversion;
        var basis = new SpectralBasis(inversion.Forward, inversion.Projector, inversion.Plan.Bases[0].Size, default);

        var fast = experiment.ByModel(1, new ReducedModel(basis, inversion, default)).Scores(0).ToArray();

        var expected = experiment.ByLanczos(0).Results.Scores(0).ToArray();
        Assert.NotEqual(expected, fast);
        Assert.All(expected.Zip(fast), pair => Near.Equal(pair.First, pair.Second, Tolerance));
    }

    private static void Compare(MorozovSolver solver, KnownFields known, NoiseOptions noise, SolveOptions options, params int[] replicates)
    {
        var experiment = solver.Core.Prepare(known.Values, noise, options, default);
        foreach (var replicate in replicates)
        {
            var (outcome, field, _, discrepancies, errors) = solver.SimulateField(known, noise, replicate, options);
            var data = experiment.Data.Of(replicate);
            var (forward, direct) = (experiment.Inversion.Forward, new DirectSolver(experiment.Inversion, data));
            Near.Equal(forward.DataGram.Norm(data), outcome.DataNorm, 1e-12);
            for (var i = 0; i < options.Curve.Count; i++)
            {
                var point = direct.At(options.Curve[i]);
                Near.Equal(point.Discrepancy, discrepancies[i], Tolerance);
                Near.Equal(point.Error, errors![i], Tolerance);
            }

            if (outcome.Status == SolveStatus.BelowFloor)
            {
                Assert.InRange(outcome.Floor!.Value, outcome.Delta!.Value, direct.At(1e-10).Discrepancy * (1 + Tolerance));
                continue;
            }

            var expected = direct.At(outcome.Epsilon ?? 1e11);
            Near.Equal(expected.Discrepancy, outcome.Discrepancy, Tolerance);
            Near.Equal(expected.Norm, outcome.SolutionNorm, Tolerance);
            Near.Equal(expected.Error, outcome.ErrorH1, Tolerance);
            Near.Equal(expected.ObservedError, outcome.ErrorObs, Tolerance);
            Assert.InRange(forward.V.Norm([.. expected.Field.Zip(field!, (a, b) => a - b)]), 0, Tolerance * expected.Norm);
            if (options.Rule == RuleKind.Morozov && outcome.Epsilon is { } root)
                Assert.InRange(
                    outcome.Delta!.Value, direct.At(root * (1 - Tolerance)).Discrepancy, direct.At(root * (1 + Tolerance)).Discrepancy);
            else if (options.Rule == RuleKind.Morozov)
                Assert.InRange(expected.Discrepancy, 0, outcome.Delta!.Value);
        }
    }
}
