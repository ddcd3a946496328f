using System.Diagnostics;
using System.Runtime.CompilerServices;
using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>Picks the observed cells, facets or sensors of a mesh, and checks that they can determine a solution on all of it.</summary>
internal static class ObservedPart
{
    private const string JoinAdvice = "In Gmsh, let surfaces share their curves, or join them with BooleanFragments or Coherence.";

    private static readonly ConditionalWeakTable<SimplexMesh, MeshPieces> PiecesOf = [];

    public static ObservedMesh Of(SimplexMesh mesh, Scenario scenario, IReadOnlyList<InputFile> files, string? meshName)
    {
        var domain = Pick(mesh, scenario, files, meshName) with { Unit = scenario.Find(DomainKeys.Unit) };
        if (meshName is not null)
            CheckPieces(domain, meshName);
        return domain;
    }

    private static ObservedMesh Pick(SimplexMesh mesh, Scenario scenario, IReadOnlyList<InputFile> files, string? meshName)
    {
        if (scenario.HasSensors)
            return new ObservedMesh(mesh, [], []) { Sensors = SensorSet.OfData(scenario, files, mesh.Dimension).Sensors };
        if (meshName is null && !scenario.Has(DomainKeys.Box) && !scenario.Has(DomainKeys.Observed))
            return new ObservedMesh(mesh, mesh.Regions.Single(region => region.Number == MeshGenerator.ObservedRegionNumber).Cells, []);

        var (groups, names, key) = (new MeshGroups(mesh, meshName), scenario.Find(DomainKeys.Observed), DomainKeys.Observed);
        var isSquare = meshName is null && !scenario.Has(DomainKeys.Box);
        var isBoundary = scenario.Problem switch
        {
            ProblemKind.Laplace => false,
            ProblemKind.Cauchy => true,
            ProblemKind.Heat => names is not null && (isSquare || (!groups.IsRegion(names) && groups.IsBoundary(names))),
            var other => throw new UnreachableException($"It is not said what {other} observes."),
        };
        return isBoundary
            ? new ObservedMesh(
                mesh, [], groups.Facets(names, key, mayBeInside: false, "is a region, but the cauchy problem observes a boundary"))
            : new ObservedMesh(mesh, groups.Cells(names, key, "is a boundary, which only the cauchy problem and heat observe"), []);
    }

    private static void CheckPieces(ObservedMesh domain, string fileName)
    {
        var mesh = domain.Mesh;
        var pieces = PiecesOf.GetValue(mesh, _ => new MeshPieces(mesh));
        if (pieces.Count == 1)
            return;
        InputException Fault(string problem) => new SettingException(problem, fileName, [DomainKeys.Observed, DomainKeys.Mesh]);

        var nodes = Enumerable.Range(0, mesh.NodeCount).ToList();
        var seen = domain.Cells.Select(cell => mesh.Cells[cell][0]).Concat(domain.Facets.Select(facet => facet[0]))
            .Concat(domain.Sensors.Select(sensor => nodes.MinBy(node => (mesh.Nodes[node] - sensor.Place).Length)))
            .Select(pieces.Of).ToHashSet();
        if (seen.Count < pieces.Count)
        {
            var unseen = mesh.Nodes[nodes.First(node => !seen.Contains(pieces.Of(node)))].ToString(mesh.Dimension);
            throw Fault($"the mesh has {pieces.Count} pieces that are not connected, and nothing is observed in the one at {unseen}, "
                + $"so the data say nothing about it. Observe a part of it, remove it, or connect it. {JoinAdvice}");
        }
    }
}
