using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Checks;

/// <summary>Refuses a scenario that is larger than the stated limits, before its mesh is generated.</summary>
internal sealed class SizeChecks(CheckContext context)
{
    /// <summary>Equilateral triangles of side h put this many nodes on an area of h².</summary>
    private static readonly double NodeDensity = 2 / Math.Sqrt(3);

    private readonly HashSet<string> _files = [];
    private (UInt128 Mesh, MeshSize Size) _last;

    /// <summary>Refuses a size that no shape on the square can have, before the scenarios that come ahead of it are expanded.</summary>
    public static void RefuseOnSquare(IEnumerable<Value> sizes)
    {
        foreach (var size in sizes)
        {
            var nodes = NodeDensity / Math.Pow((double)size.Meaning, 2);
            if (nodes > StudyLimits.Nodes)
                throw size.Place.Error(TooManyNodes(nodes, DomainKeys.H, size.Label, StudyLimits.Nodes));
            if ((double)size.Meaning > 1)
                throw size.Place.Error($"domain.h is {Wording.Quote(size.Label)}, but must be at most 1, the side of the square.");
        }
    }

    public MeshSize Check(Scenario scenario)
    {
        if (scenario.Digest((setting, _) => setting.Changes == Stage.Mesh) is var mesh && mesh != _last.Mesh)
            _last = (mesh, DomainBuilder.MeshSizeOf(scenario, context.Files));
        var size = _last.Size;
        if (scenario.MeshFile is { } hash && _files.Add(hash))
        {
            foreach (var notice in MeshFile.Notices(context.Files.WithHash(hash, DomainKeys.Mesh), context.Values.Has(DomainKeys.Unit)))
                context.Remark("how the meshes were read", notice, DomainKeys.Mesh);
        }

        var cause = scenario.MeshFile is null ? (Setting)DomainKeys.H : DomainKeys.Mesh;
        if (size.Nodes > MostNodes(size))
            throw new SettingException(TooManyNodes(size.Nodes, cause, context.Values.LabelOf(cause)!, MostNodes(size)), cause);

        var (steps, most) = (scenario.Time?.Steps ?? 0, Formulation.Of(scenario).MostInTime);
        if (steps > most.Steps)
        {
            throw new SettingException(
                $"{steps:N0} time steps are more than the {most.Steps:N0} of this formulation. Use fewer, or formulation: inputs.",
                EquationKeys.TimeSteps);
        }

        if (size.Nodes * (steps + 1L) > most.Values)
        {
            throw new SettingException(
                $"{size.Nodes:N0} nodes and {steps:N0} time steps make {size.Nodes * (steps + 1L):N0} space-time unknowns; " +
                $"the limit is {most.Values:N0}. Use a coarser mesh or fewer steps.",
                EquationKeys.TimeSteps, cause);
        }

        if (scenario.IsTwin && ScenarioCost.TwinSize(scenario, size) is var (nodes, levels)
            && (nodes > MostNodes(size) || nodes * levels > StudyLimits.TwinUnknowns))
        {
            throw new SettingException(
                $"The twin's true solution would have about {Wording.Count(nodes)} nodes at {Wording.Count(levels)} time levels; the "
                + $"limits are {MostNodes(size):N0} nodes, and {StudyLimits.TwinUnknowns:N0} over all levels. Lower truth.refine, or use a "
                + "coarser mesh.",
                DataKeys.TruthRefine, cause);
        }

        return size;
    }

    public static int MostNodes(MeshSize size) => size.Dimension == 3 ? MeshReader.MaxSolidNodes : StudyLimits.Nodes;

    private static string TooManyNodes(double nodes, Setting cause, string label, int limit) =>
        $"{cause.Key} {Wording.Quote(label)} gives about {Wording.Count(nodes)} nodes; the limit is {limit:N0}. Use a coarser mesh.";
}
