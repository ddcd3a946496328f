using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Inputs;

/// <summary>Whether bands hold the truth. Truths are drawn from the prior by dense algebra, and read by a plain forward solve.</summary>
public class BandTests
{
    [Theory]
    [InlineData(true, 2400)]
    [InlineData(false, 600)]
    public void A_steady_flux_from_the_prior_lies_in_its_band(bool isStated, int draws)
    {
        var bar = InputParts.Bar(sensors: 9);
        var top = new Unknown("top", UnknownKind.Flux, bar.Equation.Mesh.Sides("top"));
        var problem = bar with { Refinements = 0, Unknowns = [isStated ? top with { Sd = 2e4, Length = 0.025 } : top] };
        var (solver, random, factor) = (new InputSolver(problem), new Random(3), Factor(21, 0.005 / 0.025));
        var inside = new List<bool>();
        for (var draw = 0; draw < draws; draw++)
        {
            var flux = 4e4 + (2e4 * factor * White(random, 21));
            var truth = new ForwardSolution(problem.Heated("top", new Field(place => Between(flux, place.X / 5))).Twin!);
            inside.AddRange(Inside(solver, problem, truth, random, 0.1).Take(2));
        }

        // With nine readings the sizes themselves are uncertain, and the band allows for that only roughly.
        Assert.InRange(inside.Average(one => one ? 1.0 : 0), isStated ? 0.94 : 0.93, isStated ? 0.965 : 0.98);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_flux_in_time_from_the_prior_lies_in_its_band(bool isStated)
    {
        var wall = InputParts.Wall();
        var left = new Unknown("left", UnknownKind.Flux, wall.Equation.Mesh.Sides("left"));
        var problem = wall with { Refinements = 0, Unknowns = [isStated ? left with { Sd = 1e4, Duration = 20 } : left] };
        var (solver, random, factor) = (new InputSolver(problem), new Random(4), Factor(61, 2.0 / 20));
        var inside = new List<bool>();
        for (var draw = 0; draw < 80; draw++)
        {
            var flux = 1e4 * factor * White(random, 61);
            var twin = problem.Heated("left", new Field((_, t) => Between(flux, t / 2))).Twin!;
            inside.AddRange(Inside(solver, problem, new ForwardSolution(twin with { Time = new TimeGrid(120, 480) }), random, 0.05));
        }

        Assert.InRange(inside.Average(one => one ? 1.0 : 0), 0.93, 0.97);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(7)]
    public void A_nodes_deviation_is_that_of_a_probe_there(int seed)
    {
        var random = InputParts.Random(seed);
        var (mesh, node) = (random.Equation.Mesh, random.Equation.Mesh.NodeCount / 3);
        var moved = new Tolerance("source", random.Equation with { Source = 1e4 });
        var problem = random with { Probes = [Probe.At(mesh.Nodes[node])], Refinements = null, Tolerances = [moved] };
        double[] readings = [.. ((PointObservation)problem.Observation).Readings!.Select((one, i) => 30 + (one.Time / 50) + Math.Sin(i))];
        var result = new InputSolver(problem).Reconstruct(new Measurement(readings, 1) { IsChecked = false }, detail: Detail.Deviations);
        var (probe, last) = (result.Probes[^1], result.Solution!.Length - mesh.NodeCount + node);
        Assert.Equal(probe.Values[^1], result.Solution[last], 0.05 * probe.Deviations[^1]);
        Near.Equal(probe.Deviations[^1], result.Deviation![last], 0.2);
    }

    [Fact]
    public void An_unknowns_own_values_and_deviations_are_those_of_its_probe()
    {
        var problem = InputParts.Wall().Heated("left", new Field((_, t) => InputParts.Pulse(t)));
        var result = new InputSolver(problem).Reconstruct(new Measurement(problem.Readings(0.05), 0.05), detail: Detail.Deviations);
        var (unknown, probe) = (Assert.Single(result.Unknowns), result.Probes[0]);
        Assert.Equal(("left", UnknownKind.Flux, 0), (unknown.Name, unknown.Kind, Assert.Single(unknown.Nodes)));
        Assert.All(Enumerable.Range(0, 61), level =>
        {
            Assert.Equal(probe.Values[level], unknown.Values[level], 1e-3);
            Near.Equal(probe.Deviations[level], unknown.Deviations![level], 0.1);
        });
    }

    [Fact]
    public void A_tolerance_adds_what_the_answer_moves_by()
    {
        var wall = InputParts.Wall().Heated("left", new Field((_, t) => InputParts.Pulse(t)));
        var sized = new Unknown("left", UnknownKind.Flux, wall.Equation.Mesh.Sides("left")) { Sd = 1e4, Duration = 40 };
        var (problem, measurement) = (wall with { Refinements = 0, Unknowns = [sized] }, new Measurement(wall.Readings(0.05), 0.05));
        var heavier = problem.Equation with { Capacity = 1.05 * 3.9e6 };
        ProbeSeries Flux(InputProblem one) => new InputSolver(one).Reconstruct(measurement).Probes[0];
        var (plain, moved) = (Flux(problem), Flux(problem with { Equation = heavier }));
        var widened = Flux(problem with { Tolerances = [new Tolerance("capacity", heavier)] });

        var change = InputParts.Rms(moved.Values.Zip(plain.Values, (a, b) => a - b));
        Assert.Equal(plain.Values, widened.Values);
        Near.Equal(double.Hypot(change, InputParts.Rms(plain.Deviations)), InputParts.Rms(widened.Deviations), 0.03);
        Assert.Equal(["readings", "capacity"], widened.Budget.Select(share => share.Cause));
        Near.Equal(Math.Pow(change / InputParts.Rms(widened.Deviations), 2), widened.Budget[1].Share, 0.06);
    }

    [Fact]
    public void The_mesh_adds_what_its_halving_changes()
    {
        var bar = InputParts.Bar(sensors: 9, depth: 3).Heated("top", new Field(place => 1e5 * Math.Exp(-Math.Pow((place.X - 62) / 12, 2))));
        var problem =
            bar with { Unknowns = [new Unknown("top", UnknownKind.Flux, bar.Equation.Mesh.Sides("top")) { Sd = 4e4, Length = 0.03 }] };
        var measurement = new Measurement(bar.Readings(0.01), 0.01);
        ProbeSeries Spot(int? halvings) => new InputSolver(problem with { Refinements = halvings }).Reconstruct(measurement).Probes[1];
        var (coarse, halved) = (Spot(0), Spot(null));
        var mesh = halved.Deviations[0] * Math.Sqrt(halved.Budget.Single(share => share.Cause == "mesh").Share);
        Near.Equal(Math.Abs(halved.Values[0] - coarse.Values[0]), mesh, 0.15);
    }

    [Fact]
    public void With_few_sensors_a_hidden_hot_spot_is_still_in_the_band()
    {
        var bar = InputParts.Bar(sensors: 3).Heated("top", new Field(place => 2e4 + (1e5 * Math.Exp(-Math.Pow((place.X - 65) / 15, 2)))));
        var solver = new InputSolver(bar with { Probes = [.. bar.Probes, Probe.Max(bar.Equation.Mesh.Sides("top"))] });
        var draws = solver.Simulate(new NoiseOptions { Sigma = 0.2, Model = NoiseModel.Gaussian }, 0, 10);
        Assert.All(Enumerable.Range(0, 4), probe => Assert.InRange(draws.Average(draw => draw.Probes[probe].Coverage()), 0.9, 1));
    }

    private static Vector<double> White(Random random, int count) => Vector<double>.Build.Random(count, new Normal(random));

    private static Matrix<double> Factor(int count, double spacing) => Matrix<double>.Build.Dense(count, count, (i, j) =>
        (1 + (Math.Sqrt(3) * spacing * Math.Abs(i - j))) * Math.Exp(-Math.Sqrt(3) * spacing * Math.Abs(i - j))).Cholesky().Factor;

    private static double Between(Vector<double> values, double at)
    {
        var first = Math.Clamp((int)at, 0, values.Count - 2);
        return double.Lerp(values[first], values[first + 1], at - first);
    }

    /// <summary>For each probe, at each level after the first, whether the truth is within two deviations.</summary>
    private static IEnumerable<bool> Inside(InputSolver solver, InputProblem problem, ForwardSolution truth, Random random, double sigma)
    {
        double[] readings =
            [.. problem.Observation.Read(truth, problem.Equation.Time)!.Select(value => value + Normal.Sample(random, 0, sigma))];
        var result = solver.Reconstruct(new Measurement(readings, sigma) { IsChecked = false }, detail: Detail.Numbers);
        var stride = truth.Equation.Time?.Steps / problem.Equation.Time?.Steps ?? 0;
        return from pair in problem.Probes.Zip(result.Probes)
               let exact = pair.First.Of(truth, default)
               from level in Enumerable.Range(0, pair.Second.Values.Length).Skip(Math.Sign(stride))
               select Math.Abs(pair.Second.Values[level] - exact[level * stride]) <= 2 * pair.Second.Deviations[level];
    }
}
