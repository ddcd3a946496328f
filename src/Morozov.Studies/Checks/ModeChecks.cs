using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Checks;

/// <summary>Refuses more eigenfunctions than a mesh has, and remarks on a number of them that splits an eigenspace.</summary>
internal sealed class ModeChecks(Combination values, StudyFiles files, NoticeList notices)
{
    /// <summary>The Dirichlet eigenvalues of the unit square over π², ascending; complete as far as the limit on modes.</summary>
    private static readonly int[] SquareSpectrum =
        [.. Enumerable.Range(1, 32).SelectMany(m => Enumerable.Range(1, 32).Select(n => (m * m) + (n * n))).Order()];

    private readonly HashSet<(string? Mesh, int Modes)> _testedForClusters = [];
    private readonly Dictionary<(DomainSpec, ProjectorKind), int> _freeNodesOf = [];

    public void Check(Scenario scenario, int nodes)
    {
        if (scenario.Modes is not { } modes)
            return;

        Check(scenario.Domain, scenario.Projector, modes, nodes);
        Check(scenario.Domain, scenario.Constraint ?? ProjectorKind.None, modes, nodes);
    }

    private void Check(DomainSpec domain, ProjectorKind projector, int modes, int nodes)
    {
        if (!ScenarioBuilder.HasModes(projector))
            return;

        if (!IsRoomy(domain, projector, modes, nodes) && FreeNodes(domain, projector) is var free && modes > free)
        {
            var where = projector == ProjectorKind.Natural ? "the domain" : "the unobserved part";
            throw values.PlaceOf(Keys.Modes, Keys.Projector, Keys.Constraint).Error(
                $"modes is {modes}, but the {projector.ToName()} projector has only {free}: the mesh has that many nodes inside {where}. " +
                "Use fewer modes or a finer mesh.");
        }

        if (projector == ProjectorKind.Natural && _testedForClusters.Add((domain.Mesh, modes)))
            RemarkOnCluster(domain, modes);
    }

    private void RemarkOnCluster(DomainSpec domain, int modes)
    {
        var eigenvalue = SquareSpectrum[modes - 1];
        if (eigenvalue == SquareSpectrum[modes] && (domain.Mesh is null || IsSquare(Mesh(domain).Mesh)))
        {
            var (below, through) = (Array.IndexOf(SquareSpectrum, eigenvalue), Array.LastIndexOf(SquareSpectrum, eigenvalue) + 1);
            notices.Add("clusters of eigenvalues", values.PlaceOf(Keys.Modes, Keys.Projector, Keys.Constraint).Notice(
                $"modes: {modes} splits a cluster: the square's eigenvalues {modes} and {modes + 1} are equal, " +
                $"so the mesh decides which eigenfunction is taken. Use {below} or {through} to avoid that."));
        }
    }

    /// <summary>Whether the square has so many nodes to spare that it need not be meshed to count them.</summary>
    private static bool IsRoomy(DomainSpec domain, ProjectorKind projector, int modes, int nodes)
    {
        var observedArea = domain.Fraction
            ?? (domain.Disks ?? []).Sum(disk => Math.PI * disk.Radius * disk.Radius)
                + (domain.Rectangles ?? []).Sum(box => box.Width * box.Height);
        var share = projector == ProjectorKind.Natural ? 1 : 1 - observedArea;
        return domain.Mesh is null && share > 0.2 && share * nodes > 200 + (4 * modes);
    }

    private int FreeNodes(DomainSpec domain, ProjectorKind projector)
    {
        if (_freeNodesOf.TryGetValue((domain, projector), out var known))
            return known;

        var (mesh, triangles) = (Mesh(domain).Mesh, Mesh(domain).Cells);
        var held = mesh.Outline.SelectMany(edge => new[] { edge.A, edge.B }).ToHashSet();
        if (projector == ProjectorKind.Admissible)
            held.UnionWith(triangles.SelectMany(triangle => mesh.Corners.Slice(3 * triangle, 3)));

        return _freeNodesOf[(domain, projector)] = mesh.NodeCount - held.Count;
    }

    private ObservedMesh Mesh(DomainSpec domain) => DomainBuilder.Build(ProblemKind.Laplace, domain, files.Opened, CancellationToken.None);

    private static bool IsSquare(TriangleMesh mesh)
    {
        var (left, right, bottom, top) = (mesh.X.Min(), mesh.X.Max(), mesh.Y.Min(), mesh.Y.Max());
        bool Near(double a, double b) => Math.Abs(a - b) <= 1e-6 * (right - left);
        return Near(right - left, top - bottom) && mesh.Outline.All(edge =>
        {
            var (x, y) = ((mesh.X[edge.A] + mesh.X[edge.B]) / 2, (mesh.Y[edge.A] + mesh.Y[edge.B]) / 2);
            return Near(x, left) || Near(x, right) || Near(y, bottom) || Near(y, top);
        });
    }
}
