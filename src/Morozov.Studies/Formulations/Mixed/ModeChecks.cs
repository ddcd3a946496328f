using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Checks;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>Refuses more eigenfunctions than a mesh has, and remarks on a number of them that splits an eigenspace.</summary>
internal sealed class ModeChecks(CheckContext context)
{
    /// <summary>The Dirichlet eigenvalues of the unit square over π², ascending; complete as far as the limit on modes.</summary>
    private static readonly int[] SquareSpectrum =
        [.. Enumerable.Range(1, 32).SelectMany(m => Enumerable.Range(1, 32).Select(n => (m * m) + (n * n))).Order()];

    private static readonly Setting[] Culprits = [MixedKeys.Modes, MixedKeys.Projector, MixedKeys.Constraint];

    private readonly HashSet<(string? Mesh, bool IsBox, int Modes)> _testedForClusters = [];
    private readonly Dictionary<(Scenario, ProjectorKind), int> _freeNodesOf = [];

    public void Check(Scenario scenario, MeshSize size, Func<ObservedMesh> domain)
    {
        if (!scenario.Has(MixedKeys.Modes))
            return;
        var (modes, isBox) = ((int)scenario.Get(MixedKeys.Modes), scenario.Has(DomainKeys.Box));
        var isBuiltIn = scenario.MeshFile is null && !isBox;
        ProjectorKind[] projectors =
            [scenario.Get(MixedKeys.Projector), (ProjectorKind?)scenario.MeaningOf(MixedKeys.Constraint) ?? default];
        foreach (var projector in projectors.Where(projector => MixedKeys.HasModes(projector)))
        {
            if (!(isBuiltIn && IsRoomy(scenario, projector, modes, size.Nodes)) && FreeNodes(scenario, projector, domain) is var free
                && modes > free)
            {
                var where = projector == ProjectorKind.Natural ? "the domain" : "the unobserved part";
                throw new SettingException(
                    $"modes is {modes}, but the {projector.ToName()} projector has only {free}: the mesh has that many nodes inside "
                    + $"{where}. Use fewer modes or a finer mesh.",
                    Culprits);
            }

            if (projector == ProjectorKind.Natural && _testedForClusters.Add((scenario.MeshFile, isBox, modes))
                && SquareSpectrum[modes - 1] == SquareSpectrum[modes] && (isBuiltIn || IsSquare(domain().Mesh)))
            {
                RemarkOnCluster(modes);
            }
        }
    }

    /// <summary>Whether the square has so many nodes to spare that it need not be meshed to count them.</summary>
    private static bool IsRoomy(Scenario scenario, ProjectorKind projector, int modes, int nodes)
    {
        var observedArea = scenario.Find(DomainKeys.Fraction)
            ?? DomainKeys.Disks.Read(scenario).Sum(disk => Math.PI * disk[2] * disk[2])
                + DomainKeys.Rectangles.Read(scenario).Sum(box => box[2] * box[3]);
        var share = projector == ProjectorKind.Natural ? 1 : 1 - observedArea;
        return share > 0.2 && share * nodes > 200 + (4 * modes);
    }

    private static bool IsSquare(SimplexMesh mesh)
    {
        bool Near(double a, double b) => Math.Abs(a - b) <= 1e-6 * mesh.LongestSide;
        return mesh.Dimension == 2 && Near(mesh.High.X - mesh.Low.X, mesh.High.Y - mesh.Low.Y)
            && mesh.Outline.Select(mesh.Centre).All(middle =>
            Near(middle.X, mesh.Low.X) || Near(middle.X, mesh.High.X) || Near(middle.Y, mesh.Low.Y) || Near(middle.Y, mesh.High.Y));
    }

    private void RemarkOnCluster(int modes)
    {
        var eigenvalue = SquareSpectrum[modes];
        var (below, through) = (Array.IndexOf(SquareSpectrum, eigenvalue), Array.LastIndexOf(SquareSpectrum, eigenvalue) + 1);
        context.Remark(
            "clusters of eigenvalues",
            $"modes: {modes} splits a cluster: the square's eigenvalues {modes} and {modes + 1} are equal, " +
            $"so the mesh decides which eigenfunction is taken. Use {below} or {through} to avoid that.",
            Culprits);
    }

    private int FreeNodes(Scenario scenario, ProjectorKind projector, Func<ObservedMesh> domain)
    {
        var key = (scenario.UpTo(Stage.Domain), projector);
        if (_freeNodesOf.TryGetValue(key, out var known))
            return known;

        var (mesh, observed, _) = domain();
        var held = mesh.Outline.Concat(projector == ProjectorKind.Admissible ? observed.Select(cell => mesh.Cells[cell]) : []);
        return _freeNodesOf[key] = mesh.NodeCount - held.SelectMany(simplex => simplex.ToArray()).Distinct().Count();
    }
}
