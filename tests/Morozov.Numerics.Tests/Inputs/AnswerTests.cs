using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Inputs;

/// <summary>What any answer must do: balance heat, and not depend on units, an offset, the steps or the threads.</summary>
public class AnswerTests
{
    private static readonly Field Pulse = new((_, t) => InputParts.Pulse(t));
    private static readonly NoiseOptions Noise = new() { Sigma = 0.05, Model = NoiseModel.Gaussian, Seed = 2 };

    [Fact]
    public void The_heat_that_enters_a_wall_is_what_it_stores_and_loses()
    {
        var probes = Solve(InputParts.Wall(steps: 240).Heated("left", Pulse)).Probes;
        var (entering, leaving, mean) = (probes[0].Values, probes[2].Values, probes[3].Values);
        double[] net = [.. entering.Zip(leaving, (first, second) => first + second)];
        Near.Equal(3.9e6 * 0.012 * (mean[^1] - mean[0]), 0.5 * (net.Sum() - ((net[0] + net[^1]) / 2)), 1e-5);
    }

    [Fact]
    public void The_heat_that_enters_a_steady_bar_leaves_it()
    {
        var probes = Solve(InputParts.Bar(6).Heated("top", new Field(place => 500 * place.X))).Probes;
        Near.Equal(probes[0].Values[0], -probes[2].Values[0], 1e-9);
        Near.Equal(probes[0].Deviations[0], probes[2].Deviations[0], 1e-6);
    }

    [Theory]
    [InlineData(true, 1, 0)]
    [InlineData(true, 1e-3, 273.15)]
    [InlineData(false, 1, 0)]
    [InlineData(false, 1e-3, 273.15)]
    public void No_answer_changes_with_the_unit_or_an_offset(bool isTimed, double unit, double offset)
    {
        Reconstruction In(double metres, double zero) => Solve(isTimed
            ? InputParts.Wall(unit: metres, offset: zero).Heated("left", Pulse)
            : InputParts.Bar(7, unit: metres, offset: zero).Heated("top", new Field(place => 4e4 * Math.Sin(40 * metres * place.X))));
        var (plain, other) = (In(1e-3, 0), In(unit, offset));
        Near.Equal(plain.Outcome.Epsilon, other.Outcome.Epsilon, 1e-4);
        foreach (var (probe, shift) in new[] { (0, 0), (1, offset) })
        {
            var (first, second) = (plain.Probes[probe], other.Probes[probe]);
            Assert.All(Enumerable.Range(0, first.Values.Length), level =>
            {
                Assert.Equal(first.Values[level] + shift, second.Values[level], (1e-3 * first.Deviations[level]) + 1e-9);
                Assert.Equal(first.Deviations[level], second.Deviations[level], (1e-3 * first.Deviations[level]) + 1e-9);
            });
        }
    }

    [Fact]
    public void No_answer_changes_with_more_time_steps()
    {
        var measurement = new Measurement(InputParts.Wall().Heated("left", Pulse).Readings(0.05), 0.05);
        ProbeSeries Flux(int steps) => new InputSolver(InputParts.Wall(steps)).Reconstruct(measurement).Probes[0];
        var (few, many) = (Flux(120), Flux(960));
        Assert.All(Enumerable.Range(0, 121), level =>
        {
            Assert.Equal(few.Values[level], many.Values[8 * level], 0.15 * few.Deviations[level]);
            Near.Equal(few.Deviations[level], many.Deviations[8 * level], 0.05);
        });
    }

    [Fact]
    public void A_replicate_has_the_same_bits_in_any_block_and_with_any_threads()
    {
        var problem = InputParts.Wall(depths: [0.003, 0.008]).Heated("left", Pulse);
        var alone = new InputSolver(problem).Simulate(Noise, 3, 1, InputParts.WithCurve)[0];
        using var scope = SolveHost.Use(new ThreadHost(3));
        var among = new InputSolver(problem).Simulate(Noise, 0, 5, InputParts.WithCurve)[3];
        Assert.Equal(alone.Outcome, among.Outcome);
        Assert.Equal(alone.CurveDiscrepancy, among.CurveDiscrepancy);
        Assert.Equal(alone.Probes[0].Values, among.Probes[0].Values);
        Assert.Equal(alone.Probes[0].Deviations, among.Probes[0].Deviations);
    }

    [Theory]
    [InlineData(RuleKind.Evidence)]
    [InlineData(RuleKind.Morozov)]
    [InlineData(RuleKind.LeaveOneOut)]
    public void Each_rule_chooses_on_the_stored_curve(RuleKind rule)
    {
        var solver = new InputSolver(InputParts.Wall().Heated("left", Pulse));
        Reconstruction By(RuleKind kind) => solver.Simulate(Noise, 0, 1, InputParts.WithCurve with { Rule = kind })[0];
        var (result, curve) = (By(rule), InputParts.WithCurve.Curve);
        var above = curve.ToList().FindIndex(epsilon => epsilon > result.Outcome.Epsilon);
        Assert.InRange(result.Outcome.Discrepancy!.Value, result.CurveDiscrepancy[above - 1], result.CurveDiscrepancy[above]);
        Assert.InRange(result.Outcome.ErrorH1!.Value / By(RuleKind.Oracle).Outcome.ErrorH1!.Value, 1, 3);
        Near.Equal(By(RuleKind.Morozov).Outcome.Epsilon, result.Outcome.MorozovEpsilon, 1e-3);
        Near.Equal(0.05, By(RuleKind.Morozov).Outcome.Discrepancy, 1e-3);
    }

    [Theory]
    [InlineData(false, 40, 20)]
    [InlineData(true, 14, 8)]
    public void A_cameras_pictures_are_compressed_with_no_loss_that_matters(bool isTimed, int columns, int rows)
    {
        var bar = InputParts.Bar(1);
        var equation = bar.Equation with { Time = isTimed ? new TimeGrid(120, 12) : null, Capacity = 3.8e6, Initial = 20 };
        var pixels = from i in Enumerable.Range(0, columns)
                     from j in Enumerable.Range(0, rows)
                     select new Position(100 * (i + 0.5) / columns, 22 * (j + 0.5) / rows);
        var problem = (bar with { Equation = equation, Observation = new PointObservation([.. pixels]) })
            .Heated("top", new Field((place, t) => 4e4 * (1 + Math.Sin((place.X / 20) + (t / 40)))));
        var (solver, readings) = (new InputSolver(problem), problem.Readings(0.05));
        var clean = solver.Reconstruct(new Measurement(readings));
        Near.Equal(0.05, clean.Outcome.Sigma, 0.06);
        Near.Equal(0.05, InputParts.Rms(readings.Zip(clean.Fitted!, (read, fitted) => read - fitted)), isTimed ? 0.2 : 0.06);
        Assert.InRange(clean.Probes.Average(probe => probe.Coverage()), 0.85, 1);
        Assert.InRange(clean.Probes[0].Error(), 0, 0.02 * clean.Probes[0].Exact!.Max());

        // A corner of the last picture is hidden, and one pixel is dead.
        Array.Fill(readings, double.NaN, readings.Length - (3 * rows), 3 * rows);
        readings[^(5 * rows)] = 0;
        var damaged = solver.Reconstruct(new Measurement(readings));
        Assert.Contains("Left out as wild", damaged.Outcome.Message);
        Assert.Equal(clean.Probes[0].Values[^1], damaged.Probes[0].Values[^1], 3 * damaged.Probes[0].Deviations[^1]);
        Near.Equal(clean.Outcome.Sigma, damaged.Outcome.Sigma, 0.03);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_fast_flow_is_right_on_a_coarse_mesh(int dimension)
    {
        // With a cell's Péclet number of 50, u = 20 + 10x but for a thin layer at the outlet, which is held at 0.
        var mesh = Parts.Box(dimension, 10);
        var equation = new Equation(mesh)
        {
            Velocity = [1000],
            Source = 1e4,
            Conditions = [new ValueCondition(mesh.Sides("right"), 0), new FluxCondition(mesh.Sides("top", "bottom"), 0)],
        };
        Position At(double x) => new(x, dimension == 2 ? 0.5 : 0);
        var problem =
            new InputProblem(equation, new PointObservation([At(0.3), At(0.5)])) { Probes = [Probe.At(At(0)), Probe.At(At(0.7))] };
        var result = new InputSolver(problem).Reconstruct(new Measurement([23, 25], 0.01));
        Assert.Equal(UnknownKind.Value, Assert.Single(result.Unknowns).Kind);
        Assert.Equal(20, result.Probes[0].Values[0], 0.01);
        Assert.Equal(27, result.Probes[1].Values[0], 0.01);
        Assert.Null(result.Outcome.Warning);
    }

    [Fact]
    public void A_front_that_a_flow_carries_is_traced_back_to_its_inlet()
    {
        var mesh = Parts.Box(1, 100);
        var equation = new Equation(mesh)
        {
            Time = new TimeGrid(3, 90),
            Conductivity = 1e-3,
            Velocity = [1],
            Initial = 0,
            Conditions = [new FluxCondition(mesh.Sides("right"), 0)],
        };
        var inlet = new ValueCondition(mesh.Sides("left"), new Field((_, t) => 10 * Math.Exp(-Math.Pow((t - 1) / 0.25, 2))));
        var problem = new InputProblem(equation, new PointObservation([new(0.7)]))
        {
            Twin = equation with { Conditions = [.. equation.Conditions, inlet] },
            TwinRefinements = 3,
            Probes = [Probe.At(new(0))],
        };
        var probe = Solve(problem).Probes[0];
        Assert.InRange(probe.Coverage(), 0.9, 1);
        Assert.InRange(InputParts.Rms(probe.Values.Zip(probe.Exact!, (a, b) => a - b).Take(60)), 0, 0.06);
    }

    [Fact]
    public void A_constant_that_the_readings_cannot_tell_is_refused_by_name()
    {
        var bar = InputParts.Bar(1);
        var open = bar.Equation with { Conditions = [bar.Equation.Conditions[1]] };
        var fault = Assert.Throws<InputException>(() => new InputSolver(bar with { Equation = open }));
        Assert.Matches("cannot tell the level of the unknown '(left|right|top)'", fault.Message);
    }

    [Fact]
    public void The_example_of_the_librarys_page_runs()
    {
        // 20 mm of steel, cooled on the right. Nothing is known on the left, so its flux is the unknown.
        var mesh = MeshGenerator.Box(new Position(20), h: 1);
        var sides = mesh.Boundaries.ToDictionary(side => side.Name!, side => side.Facets);
        var cooling = new TransferCondition(sides["right"], Transfer: 2000, Ambient: 293);
        var equation = new Equation(mesh) { Unit = 1e-3, Conductivity = 40, Conditions = [cooling] };

        // Three thermocouples, and a conductivity that may be off by one deviation of 5%.
        var solver = new InputSolver(new InputProblem(equation, new PointObservation([new(5), new(10), new(15)]))
        {
            Probes = [Probe.Flux(sides["left"])],
            Tolerances = [new Tolerance("conductivity", equation with { Conductivity = 42 })],
        });
        var flux = solver.Reconstruct(new Measurement([328.1, 322.9, 318.0], Delta: 0.1)).Probes[0];
        var cause = flux.Budget.MaxBy(part => part.Share)!.Cause;
        Console.WriteLine($"{flux.Values[0]:F0} ± {2 * flux.Deviations[0]:F0} W/m², mostly from the {cause}");

        // 1 K/mm through 40 W/(m K), and 20 K across a transfer of 2,000 W/(m² K). A third of the resistance is the steel's.
        Assert.Equal("conductivity", cause);
        Assert.Equal(40_000, flux.Values[0], 50.0);
        Near.Equal(40_000 * 0.05 * 0.345, flux.Deviations[0], 0.03);
    }

    private static Reconstruction Solve(InputProblem twin) => new InputSolver(twin).Simulate(Noise, 0, 1)[0];
}
