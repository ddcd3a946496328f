using System.Collections.Immutable;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Tests.Support;

/// <summary>Boxes with real sizes and materials, for tests of the general problem.</summary>
internal static class Parts
{
    public static SimplexMesh Box(int dimension, int cells, double side = 1) =>
        MeshGenerator.Box(new Position(side, dimension > 1 ? side : 0, dimension > 2 ? side : 0), side / cells);

    /// <summary>The facets of those of the named sides that the box has.</summary>
    public static ImmutableArray<Simplex> Sides(this SimplexMesh mesh, params string[] names) =>
        [.. mesh.Boundaries.Where(side => names.Contains(side.Name)).SelectMany(side => side.Facets)];

    public static ImmutableArray<int> CellsWhere(this SimplexMesh mesh, Func<Position, bool> holds) =>
        [.. Enumerable.Range(0, mesh.CellCount).Where(cell => holds(mesh.Centre(mesh.Cells[cell])))];

    /// <summary>
    /// A seeded block of two metals, 0.1 m across, heated through its left side, which is what is unknown. Its coordinates are in
    /// units of <paramref name="unit"/> metres, and <paramref name="offset"/> is added to every temperature.
    /// </summary>
    public static Twin Random(int seed, double unit = 1, double offset = 0, double smoothness = 0)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        var (dimension, isTimed, side) = (1 + (seed % 3), seed % 3 == 0 || seed % 6 == 1, 0.1 / unit);
        var mesh = Box(dimension, dimension switch { 1 => 12, 2 => isTimed ? 4 : 10, _ => 4 }, side);
        var (steel, brass) = (Between(20, 60), Between(60, 120));
        BoundaryCondition far = random.Next(2) == 0
            ? new ValueCondition(mesh.Sides("right"), new Field((place, t) => offset + 20 + (place.Y / side) + (t / 300)))
            : new TransferCondition(mesh.Sides("right"), Between(200, 2000), offset + 20);
        var equation = new Equation(mesh)
        {
            Unit = unit,
            Time = isTimed ? new TimeGrid(600, dimension == 1 ? 12 : 6) : null,
            Initial = random.Next(2) == 0 ? offset + 20 : null,
            Conductivity = new Field(place => place.X < side / 2 ? steel : brass),
            Capacity = new Field(place => place.X < side / 2 ? 3.8e6 : 3.2e6),
            Velocity = random.Next(2) == 0 ? [Between(0, 1e-4)] : [],
            Source = new Field(place => 2e5 * place.X / side),
            Conditions = [far, new FluxCondition(mesh.Sides("top", "bottom", "front", "back"), -500)],
        };
        var heating = new FluxCondition(mesh.Sides("left"), new Field((place, t) => 2e4 * (1 + (place.Y / side) + Math.Sin(t / 200))));
        var forward = new ForwardSolution(equation with { Initial = offset + 20, Conditions = [.. equation.Conditions, heating] });

        Position Somewhere() =>
            side * new Position(Between(0.1, 0.9), dimension > 1 ? Between(0, 1) : 0, dimension > 2 ? Between(0, 1) : 0);
        Observation observation = (seed / 3 % 3) switch
        {
            1 => new RegionObservation(mesh.CellsWhere(place => place.X / side is > 0.25 and < 0.75)),
            2 when dimension > 1 => new BoundaryObservation(mesh.Sides("top")),
            _ => new PointObservation([.. Enumerable.Range(0, isTimed ? 4 : 20).Select(_ => Somewhere())]),
        };
        var model = new Model(equation, observation, smoothness: smoothness);
        var background = new Background
        {
            Twin = forward,
            Prior = offset + 25,
            PriorIsMean = random.Next(2) == 0,
            Target = mesh.Sides("left"),
            Probes = [Probe.Flux(mesh.Sides("left")), Probe.At(Somewhere()), Probe.Max(mesh.Sides("left")), Probe.Mean(mesh.Cells)],
        };
        return new Twin(model, model.Known(background), new TikhonovSolver(model.Discretisation));
    }
}

internal sealed record Twin(Model Model, KnownValues Known, TikhonovSolver Solver);
