using BitFaster.Caching.Lru;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Formulations.Mixed;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>The meshes on which scenarios are tried. One that would be large to generate is stood in for by a coarser one.</summary>
internal sealed class TrialDomains(IReadOnlyList<InputFile> files, CancellationToken cancellation)
{
    private const int Remembered = 6;

    /// <summary>Of a generated mesh: in 1D or 2D, and in 3D, where each has six cells.</summary>
    private const int MostNodes = 30_000, MostSolidNodes = 10_000;

    /// <summary>Beyond this h, the nodes that remain are those of small shapes, which no h removes.</summary>
    private const double CoarseOnSquare = 0.02;

    /// <summary>Sixtieths include the halves, thirds, quarters and fifths at which people put singularities.</summary>
    private static readonly Lazy<SimplexMesh> AnySquare = new(() => MeshGenerator.Box(new Position(1, 1), 1.0 / 60));

    private readonly ClassicLru<Scenario, MeshSplit> _meshes = new(Remembered);
    private readonly ClassicLru<(Scenario, double), ObservedMesh> _domains = new(Remembered);

    /// <summary>A sweep of the paper's may have thousands of meshes, and any mesh of the square will do to try its formulas on.</summary>
    public static bool IsPlainSquare(Scenario scenario) =>
        scenario is { IsSquare: true, DataFile: null, HasSensors: false, HasPapersEquation: true, IsTwin: false }
        && !scenario.Has(EquationKeys.SourceByRegion) && !scenario.Has(DataKeys.Target)
        && !scenario.Has(DataKeys.Probes) && scenario.Formulation == FormulationKind.Mixed;

    public static ObservedMesh OnAnySquare(Scenario scenario)
    {
        var sides = scenario.Find(DomainKeys.Observed) is { } names
            ? new MeshGroups(AnySquare.Value, null).Facets(names, DomainKeys.Observed, mayBeInside: false)
            : [];
        return new ObservedMesh(AnySquare.Value, [], sides) { Unit = scenario.Find(DomainKeys.Unit) };
    }

    public ObservedMesh Of(Scenario scenario)
    {
        var (coarse, fineness) = Coarsen(scenario);
        return _domains.GetOrAdd((scenario.UpTo(Stage.Domain), fineness), _ => scenario.MeshFile is null
            ? ObservedPart.Of(MeshOf(coarse), scenario, files, meshName: null) with { Fineness = fineness }
            : DomainBuilder.Build(scenario, files, cancellation));
    }

    private static bool IsLarge(MeshSize size) => size.Nodes > (size.Dimension == 3 ? MostSolidNodes : MostNodes);

    private MeshSplit MeshOf(Scenario scenario) =>
        _meshes.GetOrAdd(scenario.UpTo(Stage.Mesh), _ => DomainBuilder.GenerateSplit(scenario, cancellation));

    /// <summary>A picture's readings are placed on the nodes, and modes need enough of them, so those keep their own mesh.</summary>
    private (Scenario Coarse, double Fineness) Coarsen(Scenario scenario)
    {
        if (scenario.MeshFile is not null || scenario is { DataFile: not null, HasSensors: false } || scenario.Has(MixedKeys.Modes))
            return (scenario, 1);

        var (coarse, h, fineness) = (scenario, scenario.Get(DomainKeys.H), 1.0);
        while (IsLarge(DomainBuilder.MeshSizeOf(coarse, files)) && (!scenario.IsSquare || h / fineness < CoarseOnSquare))
            coarse = scenario.Replace(DomainKeys.H, h / (fineness /= 2));
        return (coarse, fineness);
    }
}
