using MathNet.Numerics.Distributions;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Tests.Support;

/// <summary>Parts with unknown inputs, and their true readings from a plain forward solve.</summary>
internal static class InputParts
{
    public static SolveOptions WithCurve { get; } = new()
    {
        Rule = RuleKind.Evidence,
        Curve = [.. Enumerable.Range(0, 41).Select(k => Math.Pow(10, -8 + (k / 4.0)))],
    };

    /// <summary>12 mm of steel, cooled on the right, with sensors that are read every two seconds. Its left flux is unknown.</summary>
    public static InputProblem Wall(int steps = 60, double unit = 1e-3, double offset = 0, params double[] depths)
    {
        var mesh = Parts.Box(1, 24, 0.012 / unit);
        var equation = new Equation(mesh)
        {
            Unit = unit,
            Time = new TimeGrid(120, steps),
            Conductivity = 16,
            Capacity = 3.9e6,
            Initial = 20 + offset,
            Conditions = [new TransferCondition(mesh.Sides("right"), 400, 20 + offset)],
        };
        Position[] places = [.. depths.DefaultIfEmpty(0.004).Select(depth => new Position(depth / unit))];
        var readings = Enumerable.Range(1, 60).SelectMany(k => places.Select((_, sensor) => new PointReading(sensor, 2 * k)));
        return new InputProblem(equation, new PointObservation(places) { Readings = [.. readings] })
        {
            Probes = [Probe.Flux(mesh.Sides("left")), Probe.At(new Position(0)), Probe.Flux(mesh.Sides("right")), Probe.Mean(mesh.Cells)],
        };
    }

    public static double Pulse(double time) => 2e4 * Math.Pow(Math.Sin(time / 25), 2);

    /// <summary>A steady bar of 100 by 30 mm, cooled from below, with sensors at one depth. Its top flux is unknown.</summary>
    public static InputProblem Bar(int sensors, double depth = 8, double unit = 1e-3, double offset = 0)
    {
        var (mesh, mm) = (MeshGenerator.Box(new Position(0.1 / unit, 0.03 / unit), 0.005 / unit), 1e-3 / unit);
        var equation = new Equation(mesh)
        {
            Unit = unit,
            Conductivity = 45,
            Conditions =
                [new FluxCondition(mesh.Sides("left", "right"), 0), new TransferCondition(mesh.Sides("bottom"), 2000, 20 + offset)],
        };
        var places = Enumerable.Range(0, sensors).Select(k => mm * new Position(100 * (k + 0.5) / sensors, 30 - depth));
        return new InputProblem(equation, new PointObservation([.. places]))
        {
            Probes = [Probe.Flux(mesh.Sides("top")), Probe.At(mm * new Position(62, 30)), Probe.Flux(mesh.Sides("bottom"))],
        };
    }

    /// <summary>The problem as a twin, with a flux on its unknown side.</summary>
    public static InputProblem Heated(this InputProblem problem, string side, Field flux) => problem with
    {
        Twin = problem.Equation with
        {
            Conditions = [.. problem.Equation.Conditions, new FluxCondition(problem.Equation.Mesh.Sides(side), flux)],
        },
    };

    /// <summary>The readings of a twin, with seeded noise.</summary>
    public static double[] Readings(this InputProblem twin, double sigma, int seed = 1)
    {
        var random = new Random(seed);
        var exact = twin.Observation.Read(new ForwardSolution(twin.Twin!, twin.Equation.Time is null ? 2 : 3), twin.Equation.Time)!;
        return Array.ConvertAll(exact, value => value + Normal.Sample(random, 0, sigma));
    }

    public static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    /// <summary>The share of a probe's values that lie within two deviations of its exact ones.</summary>
    public static double Coverage(this ProbeSeries probe) =>
        probe.Values.Select((value, i) => Math.Abs(value - probe.Exact![i]) <= (2 * probe.Deviations[i]) + 1e-9 ? 1.0 : 0).Average();

    public static double Error(this ProbeSeries probe) => Rms(probe.Values.Zip(probe.Exact!, (value, exact) => value - exact));

    /// <summary>
    /// A seeded block of two metals with every kind of term, condition, unknown and probe. It is in time for an even seed, and its readings
    /// then fall between the levels.
    /// </summary>
    public static InputProblem Random(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        var (dimension, time) = (1 + (seed % 3), seed % 2 == 0 ? new TimeGrid(600, 12) : null);
        var mesh = Parts.Box(dimension, dimension switch { 1 => 16, 2 => 6, _ => 3 }, 0.1);
        BoundaryCondition far = seed % 5 < 3
            ? new ValueCondition(mesh.Sides("right"), new Field((place, t) => 20 + (10 * place.Y) + Math.Sin(t / 100)))
            : new TransferCondition(mesh.Sides("right"), Between(200, 2000), 20);
        var equation = new Equation(mesh)
        {
            Time = time,
            Initial = seed % 4 == 0 ? new Field(place => 20 + (50 * (0.1 - place.X))) : null,
            Conductivity = new Field(place => place.X < 0.05 ? 30 : 90),
            Capacity = new Field(place => place.X < 0.05 ? 3.8e6 : 3.2e6),
            Velocity = seed % 7 < 3 ? [Between(1e-5, 4e-4)] : [],
            Reaction = seed % 7 is 2 or 3 ? 2000 : null,
            Source = new Field((place, t) => 2e6 * place.X * (1 + (t / 600))),
            Conditions = [far, new FluxCondition(mesh.Sides("top", "bottom", "front", "back"), -500)],
        };
        Position Somewhere() =>
            0.1 * new Position(Between(0.1, 0.9), dimension > 1 ? Between(0, 1) : 0, dimension > 2 ? Between(0, 1) : 0);
        Position[] places = [.. Enumerable.Range(0, 5).Select(_ => Somewhere())];
        var readings =
            Enumerable.Range(0, time is null ? 1 : 15).SelectMany(k => places.Select((_, i) => new PointReading(i, k * Between(38, 42))));
        return new InputProblem(equation, new PointObservation(places) { Readings = [.. readings] })
        {
            Refinements = 0,
            Unknowns =
            [
                new Unknown("side", seed % 3 == seed % 2 ? UnknownKind.Value : UnknownKind.Flux, mesh.Sides("left")),
                new Unknown("heater", UnknownKind.Source, [.. mesh.Cells.Where(cell => mesh.Centre(cell).X > 0.06)]) { IsProbe = true },
            ],
            Probes = [Probe.Flux(mesh.Sides("left")), Probe.Flux(mesh.Sides("right")), Probe.At(Somewhere()), Probe.Mean(mesh.Cells)],
        };
    }
}
