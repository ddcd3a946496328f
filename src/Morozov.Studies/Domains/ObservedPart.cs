using System.Diagnostics;
using Morozov.Numerics;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>Picks the observed cells, facets or sensors of a mesh, and checks that they can determine a solution on all of it.</summary>
internal static class ObservedPart
{
    private const string JoinAdvice = "In Gmsh, let surfaces share their curves, or join them with BooleanFragments or Coherence.";

    public static ObservedMesh Of(MeshSplit split, Scenario scenario, IReadOnlyList<InputFile> files, string? meshName)
    {
        CheckSymmetry(split.Mesh, scenario.Get(DomainKeys.Symmetry));
        var domain = Pick(split.Mesh, scenario, files, meshName) with
        {
            Unit = scenario.Find(DomainKeys.Unit),
            Symmetry = scenario.Get(DomainKeys.Symmetry),
            Contacts = split.Contacts,
        };
        if (meshName is not null)
            CheckPieces(domain, meshName);
        return domain;
    }

    private static void CheckSymmetry(SimplexMesh mesh, Symmetry symmetry)
    {
        var (key, subject) = (DomainKeys.Symmetry, $"domain.symmetry is '{symmetry.ToName()}'");
        if (symmetry == Symmetry.None)
            return;
        if (mesh.Dimension > (symmetry == Symmetry.Sphere ? 1 : 2))
        {
            throw new SettingException(
                $"{subject}, but the part is in {mesh.Dimension}D. A sphere needs a part in 1D, and a cylinder one in 1D or 2D.", key);
        }

        if (mesh.Low.X < -Equation.AxisWidthOf(mesh))
            throw new SettingException(
                $"{subject}, so x is the radius, but the mesh has a negative one, {mesh.Low.X:G6}. Mesh only x ≥ 0.", key);
    }

    private static ObservedMesh Pick(SimplexMesh mesh, Scenario scenario, IReadOnlyList<InputFile> files, string? meshName)
    {
        if (scenario.HasSensors)
            return new ObservedMesh(mesh, [], []) { Sensors = SensorSet.OfData(scenario, files, mesh.Dimension).Sensors };
        if (scenario.IsSquare && !scenario.Has(DomainKeys.Observed))
            return new ObservedMesh(mesh, mesh.Regions.Single(region => region.Number == MeshGenerator.ObservedRegionNumber).Cells, []);

        var (groups, names, key) = (new MeshGroups(mesh, meshName), scenario.Find(DomainKeys.Observed), DomainKeys.Observed);
        var isBoundary = scenario.Problem switch
        {
            ProblemKind.Laplace => false,
            ProblemKind.Cauchy => true,
            ProblemKind.Heat => names is not null && (scenario.IsSquare || (!groups.IsRegion(names) && groups.IsBoundary(names))),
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
        var pieces = MeshPieces.For(mesh);
        if (pieces.Count == 1)
            return;
        InputException Fault(string problem) => new SettingException(problem, fileName, [DomainKeys.Observed, DomainKeys.Mesh]);

        var nodes = Enumerable.Range(0, mesh.NodeCount).ToList();
        var seen = domain.Cells.Select(cell => mesh.Cells[cell][0]).Concat(domain.Facets.Select(facet => facet[0]))
            .Concat(domain.Sensors.Select(sensor => nodes.MinBy(node => (mesh.Nodes[node] - sensor.Place).Length)))
            .Select(pieces.Of).ToHashSet();

        // Heat crosses a contact, so what is seen on one side tells of the other.
        var joints = domain.Contacts.SelectMany(facets => facets.Zip(facets.Skip(facets.Length / 2)))
            .Select(pair => (One: pieces.Of(pair.First[0]), Other: pieces.Of(pair.Second[0]))).Distinct().ToList();
        while (joints.FindIndex(joint => seen.Contains(joint.One) != seen.Contains(joint.Other)) is >= 0 and var open)
            seen.UnionWith([joints[open].One, joints[open].Other]);
        if (seen.Count < pieces.Count)
        {
            var unseen = mesh.Nodes[nodes.First(node => !seen.Contains(pieces.Of(node)))].ToString(mesh.Dimension);
            throw Fault($"the mesh has {pieces.Count} pieces that are not connected, and nothing is observed in the one at {unseen}, "
                + $"so the data say nothing about it. Observe a part of it, remove it, or connect it. {JoinAdvice}");
        }
    }
}
