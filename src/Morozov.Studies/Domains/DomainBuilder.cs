using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Inputs;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Domains;

/// <summary>Turns a scenario's domain into a mesh and its observed part. Faults are <see cref="InputException"/>s.</summary>
public static class DomainBuilder
{
    private static readonly FileMemo<string, TriangleMesh> Meshes = new();
    private static readonly FileMemo<(bool OnBoundary, string? Observed), ObservedMesh> Domains = new();

    public static ObservedMesh Build(ProblemKind problem, DomainSpec domain, IReadOnlyList<InputFile> files, CancellationToken cancellation)
    {
        if (domain.Mesh is not null)
            return FromFile(problem, domain, files);

        var mesh = MeshGenerator.UnitSquare(SizeOf(domain), RegionOf(problem, domain), cancellation);
        return problem == ProblemKind.Cauchy
            ? ObservedPart.OnBoundary(mesh, domain.Observed, fileName: null)
            : new ObservedMesh(mesh, mesh.Regions.Single(region => region.Number == MeshGenerator.ObservedRegionNumber).Triangles, []);
    }

    /// <summary>Finds the faults that <see cref="Build"/> would, without meshing the square. Returns the nodes, or an estimate.</summary>
    public static int Check(ProblemKind problem, DomainSpec domain, IReadOnlyList<InputFile> files)
    {
        if (domain.Mesh is not null)
            return FromFile(problem, domain, files).Mesh.NodeCount;

        if (problem == ProblemKind.Cauchy)
            GroupSelection.Select(domain.Observed, GroupSelection.SidesOfSquare, GroupKind.Side, [], fileName: null);
        return MeshGenerator.EstimateNodes(SizeOf(domain), RegionOf(problem, domain));
    }

    private static ObservedMesh FromFile(ProblemKind problem, DomainSpec domain, IReadOnlyList<InputFile> files)
    {
        var file = files.FirstOrDefault(file => file.Hash == domain.Mesh)
            ?? throw new InputException("the study's mesh file is missing. Submit the study again with it.");
        var onBoundary = problem == ProblemKind.Cauchy;
        return Domains.Get(file, (onBoundary, domain.Observed), () =>
        {
            var mesh = Meshes.Get(file, file.Name, () => MeshReader.Read(file.Content, file.Name));
            return onBoundary
                ? ObservedPart.OnBoundary(mesh, domain.Observed, file.Name)
                : ObservedPart.InRegions(mesh, domain.Observed, file.Name);
        });
    }

    private static double SizeOf(DomainSpec domain) =>
        domain.H ?? throw new InputException("the domain needs a mesh size h, such as 1/30, or a mesh file.");

    private static ObservedRegion? RegionOf(ProblemKind problem, DomainSpec domain) => domain switch
    {
        _ when problem == ProblemKind.Cauchy => null,
        { Disks.Count: > 0 } or { Rectangles.Count: > 0 } => ObservedRegion.Union(
            (domain.Disks ?? []).Select(disk => new Disk(disk.X, disk.Y, disk.Radius)),
            (domain.Rectangles ?? []).Select(box => new Rectangle(box.X, box.Y, box.Width, box.Height))),
        { Shape: ShapeKind.Disk, Fraction: { } alpha } => ObservedRegion.Disk(alpha),
        { Shape: ShapeKind.Exterior, Fraction: { } alpha } => ObservedRegion.Exterior(alpha),
        { Shape: ShapeKind.FiveDisks, Fraction: { } alpha } => ObservedRegion.FiveDisks(alpha),
        _ => throw new InputException("the domain observes nothing. Give it a shape and a fraction, or disks or rectangles."),
    };
}
