using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>The fast routes in time, against the factorisation of the whole problem.</summary>
public class RouteTests
{
    private static readonly double[] Curve = [1e-8, 3e-7, 1e-5, 2e-4, 3e-3, 0.1, 30];
    private static readonly NoiseOptions Noise = new() { Sigma = 0.05 };

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(2, 3)]
    public void Levels_give_the_direct_solution_and_its_deviations(int dimension, int seed)
    {
        var (model, known) = Heated(dimension, dimension == 1 ? 14 : 5, steps: 30, seed, Sensors(dimension, 3, seed));
        var options = new SolveOptions { Curve = Curve, Rule = seed == 1 ? RuleKind.LeaveOneOut : RuleKind.Morozov };
        var (fast, direct) = (On(Route.Levels, model), On(Route.Direct, model));
        var (found, expected) = (fast.SimulateField(known, Noise, 0, options), direct.SimulateField(known, Noise, 0, options));
        AssertAlike(model, expected, found, seed == 1 ? 1e-5 : 1e-7);
        var reference = direct.Prepare(known, Noise, options, default).Inversion.Forward.Posterior;
        var variances = reference.Variances(found.Outcome.Epsilon!.Value, [.. Enumerable.Range(0, model.Discretisation.Size)], default)!;
        foreach (var (variance, deviation) in variances.Zip(fast.Deviation(found.Outcome)!))
            Near.Equal(Math.Sqrt(reference.Scale(found.Outcome, model.Discretisation.Unit) * variance), deviation, 1e-5);
    }

    [Theory]
    [InlineData(2, 0, ProjectorKind.None, NoiseModel.Gaussian, RuleKind.Morozov)]
    [InlineData(2, 1, ProjectorKind.Mean, NoiseModel.Correlated, RuleKind.Morozov)]
    [InlineData(2, 2, ProjectorKind.None, NoiseModel.Split, RuleKind.Fixed)]
    [InlineData(3, 3, ProjectorKind.None, NoiseModel.Uniform, RuleKind.Fixed)]
    public void Iteration_gives_the_direct_solution_and_ends_its_curve(
        int dimension, int seed, ProjectorKind projector, NoiseModel kind, RuleKind rule)
    {
        var (model, known) = Heated(dimension, dimension == 2 ? 8 : 4, steps: 18, seed, null, hasProbes: false);
        var options = new SolveOptions { Curve = Curve, Projector = projector, Rule = rule, Epsilon = 1e-3, CurveMayEnd = true };
        var noise = new NoiseOptions { Level = 0.05, Model = kind, Length = kind == NoiseModel.Correlated ? 0.01 : null };
        var found = On(Route.Iterative, model).SimulateField(known, noise, 0, options);
        var expected = On(Route.Direct, model).SimulateField(known, noise, 0, options);
        AssertAlike(model, expected, found, 1e-5);
        Near.Equal(expected.Outcome.PerpNorm, found.Outcome.PerpNorm, 1e-6);
        Assert.All(
            Curve.Zip(found.CurveDiscrepancy), point => Assert.True(double.IsFinite(point.Second) || point.First < found.Outcome.Epsilon));
    }

    [Fact]
    public void Iteration_gives_way_to_a_factorisation_for_a_tiny_epsilon_or_says_that_it_cannot()
    {
        var (model, known) = Heated(2, 16, steps: 20, seed: 0, null, hasProbes: false);
        var options = new SolveOptions { Curve = [1e-7, 1], Rule = RuleKind.Fixed, Epsilon = 1e-7, CurveMayEnd = true };
        var solver = new TikhonovSolver(model.Discretisation);
        Assert.Equal(Route.Iterative, solver.Pose(known, options, isMeasured: false, default).Plan.Route);
        var found = solver.SimulateField(known, Noise, 0, options);
        // The routes invert M in different ways, so their data differ by rounding.
        var direct = solver.SimulateField(known, Noise, 0, options with { CurveMayEnd = false });
        Assert.All(direct.Solution!.Zip(found.Solution!), pair => Near.Equal(pair.First, pair.Second, 1e-11));
        var error = Assert.ThrowsAny<ArithmeticException>(() => On(Route.Iterative, model).SimulateField(known, Noise, 0, options));
        Assert.Contains("only a factorisation reaches", error.Message);
    }

    [Fact]
    public void Threads_and_blocks_change_no_bit_of_an_iteration()
    {
        var (model, known) = Heated(2, 34, steps: 34, seed: 1, null, hasProbes: false);
        var (route, options) = (Route.Iterative, new SolveOptions { Rule = RuleKind.Fixed, Epsilon = 0.03 });
        var together = On(route, model).Simulate(known, Noise, 0, 3, options).Outcomes;
        using var host = SolveHost.Use(SolveHost.AllProcessors);
        var solver = On(route, model);
        Assert.Equal(
            together.Reverse(), [.. new[] { 2, 1, 0 }.Select(first => solver.Simulate(known, Noise, first, 1, options).Outcomes[0])]);
    }

    [Fact]
    public void Each_size_takes_its_route()
    {
        var ending = new SolveOptions { CurveMayEnd = true };
        Assert.Equal(Route.Levels, RouteOf(new ProblemSize(21, 1, 1200) { Sensors = 1 }));
        Assert.Equal(Route.Direct, RouteOf(new ProblemSize(500, 2, 40) { Sensors = 12, Options = ending }));
        Assert.Equal(Route.Direct, RouteOf(new ProblemSize(1100, 2, 32)));
        Assert.Equal(Route.Iterative, RouteOf(new ProblemSize(1100, 2, 32) { Options = ending }));
        Assert.Equal(Route.Direct, RouteOf(new ProblemSize(500, 2, 16) { Options = ending, HasProbes = true }));
        Assert.Equal(Route.Direct, RouteOf(new ProblemSize(1100, 2, 32, IsSmooth: true) { Options = ending }));
    }

    private static Route RouteOf(ProblemSize size) => PathPlan.Of(size).Route;

    private static TikhonovSolver On(Route route, Model model) => new(model.Discretisation) { Forced = route };

    /// <summary>They are read between the levels, and more often than there are levels.</summary>
    private static Func<TimeGrid, Observation> Sensors(int dimension, int count, int seed)
    {
        var random = new Random(seed);
        double Along(int axis) => axis < dimension ? 0.1 * (0.1 + (0.8 * random.NextDouble())) : 0;
        Position[] places = [.. Enumerable.Range(0, count).Select(_ => new Position(Along(0), Along(1), Along(2)))];
        return time => new PointObservation(places)
        {
            Readings = [.. Enumerable.Range(0, count * (time.Steps + 3))
                .Select(i => new PointReading(i % count, time.End * (i / count) / (time.Steps + 2)))],
        };
    }

    /// <summary>
    /// A block of two metals, heated through its left side. The seed decides its far side, its start, its flow and its prior.
    /// </summary>
    private static (Model, KnownValues) Heated(
        int dimension, int cells, int steps, int seed, Func<TimeGrid, Observation>? observe, bool hasProbes = true)
    {
        var (mesh, time) = (Parts.Box(dimension, cells, 0.1), new TimeGrid(600, steps));
        BoundaryCondition far = seed % 2 == 0
            ? new TransferCondition(mesh.Sides("right"), 500, 15)
            : new ValueCondition(mesh.Sides("right"), new Field((_, t) => 20 + (t / 300)));
        var equation = new Equation(mesh)
        {
            Time = time,
            Initial = seed / 2 == 0 ? 20 : null,
            Conductivity = new Field(place => place.X < 0.05 ? 45 : 110),
            Capacity = new Field(place => place.X < 0.05 ? 3.8e6 : 3.2e6),
            Velocity = seed == 1 ? [1e-4] : [],
            Source = 1e5,
            Conditions = [far, new FluxCondition(mesh.Sides("top", "bottom", "front", "back"), -500)],
        };
        var heating = new FluxCondition(mesh.Sides("left"), new Field((place, t) => 2e4 * (1 + (10 * place.Y) + Math.Sin(t / 200))));
        var observation = observe?.Invoke(time) ?? new RegionObservation(mesh.CellsWhere(place => place.X is > 0.02 and < 0.08));
        var model = new Model(equation, observation);
        return (model, model.Known(new Background
        {
            Twin = new ForwardSolution(equation with { Initial = 20, Conditions = [.. equation.Conditions, heating] }),
            Prior = 22,
            PriorIsMean = seed == 3,
            Target = mesh.Sides("left"),
            Probes = hasProbes ? [Probe.Flux(mesh.Sides("left")), Probe.Max(mesh.Sides("left"))] : [],
        }));
    }

    private static void AssertAlike(Model model, Reconstruction expected, Reconstruction found, double tolerance)
    {
        var (wanted, outcome) = (expected.Outcome, found.Outcome);
        Assert.Equal((SolveStatus.Solved, SolveStatus.Solved), (wanted.Status, outcome.Status));
        Near.Equal(wanted.Epsilon, outcome.Epsilon, 10 * tolerance);
        Near.Equal(wanted.Discrepancy, outcome.Discrepancy, tolerance);
        Near.Equal(wanted.SolutionNorm, outcome.SolutionNorm, tolerance);
        Near.Equal(wanted.ErrorTargetRms, outcome.ErrorTargetRms, 10 * tolerance);
        var miss = model.Discretisation.ErrorNorm.Norm([.. expected.Solution!.Zip(found.Solution!, (a, b) => a - b)]);
        Assert.InRange(miss, 0, tolerance * wanted.SolutionNorm!.Value);
        foreach (var point in Enumerable.Range(0, Curve.Length).Where(point => !double.IsNaN(found.CurveDiscrepancy[point])))
        {
            Near.Equal(expected.CurveDiscrepancy[point], found.CurveDiscrepancy[point], tolerance);
            Near.Equal(expected.CurveError![point], found.CurveError![point], 10 * tolerance);
        }

        foreach (var (one, other) in expected.Probes.Zip(found.Probes))
            Assert.All(one.Deviations.Zip(other.Deviations).Skip(1), pair => Near.Equal(pair.First, pair.Second, 1e-2));
    }
}
