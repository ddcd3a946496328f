using System.Diagnostics;
using Morozov.Numerics;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Formulations;
using Morozov.Studies.Operators;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>The size of a mesh that may not be built yet.</summary>
/// <param name="Nodes">An estimate, for the built-in square.</param>
public readonly record struct MeshSize(int Nodes, int Dimension)
{
    /// <summary>The memory that a user's own operator needs, which its unknowns alone do not tell. Null for a mesh.</summary>
    public long? Bytes { get; init; }

    /// <summary>Likewise its time.</summary>
    internal SolverTime? Time { get; init; }

    /// <summary>What else decides the cost of the unknown inputs; null in the mixed formulation.</summary>
    internal InputSize? Inputs { get; init; }

    /// <summary>0 where nodes are observed.</summary>
    public int Sensors { get; init; }
}

/// <summary>Turns a scenario's domain into a mesh and its observed part. Faults are <see cref="InputException"/>s.</summary>
public static class DomainBuilder
{
    public static ObservedMesh Build(Scenario scenario, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        if (scenario.MeshFile is not { } hash)
            return ObservedPart.Of(GenerateSplit(scenario, cancellation), scenario, files, meshName: null);

        var file = files.WithHash(hash, DomainKeys.Mesh);
        var split = file.Remember((file.Name, scenario.UpTo(Stage.Mesh)), () =>
        {
            var contacts = new Contacts(scenario, new MeshGroups(MeshFile.Read(file).Mesh, file.Name));
            MeshFile.CheckJoints(file, contacts.RegionPairs);
            return contacts.Split();
        });
        ObservedMesh Observe() => ObservedPart.Of(split, scenario, files, file.Name);
        // A sweep over sensors' places may have a million domains, and they cost little to make again.
        return scenario.HasSensors ? Observe() : file.Remember(scenario.UpTo(Stage.Domain), Observe);
    }

    /// <summary>Finds the size of the mesh, and most faults of its settings. The paper's method needs no mesh generated for that.</summary>
    public static MeshSize SizeOf(Scenario scenario, IReadOnlyList<InputFile> files)
    {
        if (scenario.Problem == ProblemKind.Operator)
            return new OperatorFiles(scenario, files).Size();
        var size = MeshSizeOf(scenario, files);
        size = scenario.HasSensors ? size with { Sensors = SensorSet.OfData(scenario, files, size.Dimension).Sensors.Count } : size;
        return Formulation.Of(scenario).Measure(scenario, files, size);
    }

    internal static MeshSize MeshSizeOf(Scenario scenario, IReadOnlyList<InputFile> files)
    {
        if (scenario.MeshFile is { } hash)
        {
            var mesh = MeshFile.Read(files.WithHash(hash, DomainKeys.Mesh)).Mesh;
            return new MeshSize(mesh.NodeCount, mesh.Dimension);
        }

        if (scenario.Has(DomainKeys.Layers))
            return new MeshSize((int)Math.Min(int.MaxValue, new Layers(scenario).NodeCount), 1);
        var (h, sides) = (scenario.Get(DomainKeys.H), DomainKeys.Box.Read(scenario));
        return sides.Length == 0
            ? new MeshSize(SettingException.Blame(() => MeshGenerator.EstimateNodes(h, RegionOf(scenario)), ShapeSettings(scenario)), 2)
            : new MeshSize((int)Math.Min(int.MaxValue, MeshGenerator.BoxNodes(PlaceKeys.ToPosition(sides), h)), sides.Length);
    }

    /// <summary>The nodes after some halvings: exact for a box, and otherwise a little more than there are.</summary>
    internal static double NodesAfter(Scenario scenario, MeshSize size, int halvings) => halvings > 0 && scenario.Has(DomainKeys.Box.X)
        ? MeshGenerator.BoxNodes(PlaceKeys.ToPosition(DomainKeys.Box.Read(scenario)), scenario.Get(DomainKeys.H), halvings)
        : size.Nodes * Math.Pow(2, halvings * size.Dimension);

    internal static MeshSplit GenerateSplit(Scenario scenario, CancellationToken cancellation) =>
        new Contacts(scenario, new MeshGroups(Generate(scenario, cancellation), null)).Split();

    /// <summary>Of files with the same bytes, the one that the setting names, since a message about it must name no other.</summary>
    internal static InputFile WithHash(this IReadOnlyList<InputFile> files, string hash, Setting? setting = null) =>
        files.Where(file => file.Hash == hash).MaxBy(file => file.Key == setting?.Key)
        ?? throw new InputException("One of the study's files is missing. Submit the study again with it.");

    private static SimplexMesh Generate(Scenario scenario, CancellationToken cancellation)
    {
        if (scenario.Has(DomainKeys.Layers))
            return new Layers(scenario).Mesh();
        var (h, sides) = (scenario.Get(DomainKeys.H), DomainKeys.Box.Read(scenario));
        return SettingException.Blame(
            () => sides.Length > 0
                ? MeshGenerator.Box(PlaceKeys.ToPosition(sides), h, cancellation)
                : MeshGenerator.UnitSquare(h, RegionOf(scenario), cancellation).Simplices,
            ShapeSettings(scenario));
    }

    private static Setting[] ShapeSettings(Scenario scenario) =>
        [.. scenario.UpTo(Stage.Mesh).Entries.Select(entry => entry.Setting).OrderBy(
            setting => setting == DomainKeys.Shape || setting == DomainKeys.H)];

    private static ObservedRegion? RegionOf(Scenario scenario)
    {
        if (scenario.Has(DomainKeys.Disks) || scenario.Has(DomainKeys.Rectangles))
        {
            return ObservedRegion.Union(
                DomainKeys.Disks.Read(scenario).Select(disk => new Disk(disk[0], disk[1], disk[2])),
                DomainKeys.Rectangles.Read(scenario).Select(box => new Rectangle(box[0], box[1], box[2], box[3])));
        }

        return scenario.Find(DomainKeys.Fraction) is not { } alpha ? null : scenario.Get(DomainKeys.Shape) switch
        {
            ShapeKind.Disk => ObservedRegion.Disk(alpha),
            ShapeKind.Exterior => ObservedRegion.Exterior(alpha),
            ShapeKind.FiveDisks => ObservedRegion.FiveDisks(alpha),
            var other => throw new UnreachableException($"The shape {other} has no region."),
        };
    }
}
