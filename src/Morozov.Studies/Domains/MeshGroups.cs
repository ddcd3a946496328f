using System.Collections.Immutable;
using Morozov.Numerics;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>The regions and boundaries of a mesh, as a study names them: by name or number, joined by "+".</summary>
/// <param name="fileName">The mesh's file, for messages; null for a generated mesh.</param>
internal sealed class MeshGroups(SimplexMesh mesh, string? fileName, Symmetry symmetry = Symmetry.None)
{
    private const string SaveAllAdvice =
        "Gmsh empties every group when it saves format 2.2 with Mesh.SaveAll: turn that off, or save format 4.1.";

    private readonly List<GroupLabel> _regions = [.. mesh.Regions.Select(region => new GroupLabel(region.Number, region.Name))];
    private readonly List<GroupLabel> _boundaries = [.. mesh.Boundaries.Select(boundary => new GroupLabel(boundary.Number, boundary.Name))];

    public SimplexMesh Mesh => mesh;

    private HashSet<Simplex> Outline => field ??= [.. mesh.Outline];

    private (string Cells, string Facet, string Facets) Nouns => mesh.Dimension switch
    {
        1 => ("segments", "end of a segment", "points"),
        2 => ("triangles", "edge of a triangle", "edges"),
        _ => ("tetrahedra", "face of a tetrahedron", "faces"),
    };

    public bool IsRegion(string names) => GroupSelection.Names(names, _regions);

    public bool IsBoundary(string names) => GroupSelection.Names(names, _boundaries);

    /// <summary>The cells of some regions, ascending.</summary>
    /// <param name="confusion">What to say of a name that is a boundary's.</param>
    public ImmutableArray<int> Cells(string? names, Setting setting, string? confusion = null)
    {
        var kind = new GroupKind("region", "regions", confusion ?? $"is a boundary, but {setting.Key} needs a region");
        var chosen = Select(names, setting, kind, _regions, _boundaries);
        foreach (var index in chosen.Where(index => mesh.Regions[index].Cells.IsEmpty))
            throw Fault($"region {_regions[index]} has no {Nouns.Cells}. {SaveAllAdvice}", setting);
        return [.. chosen.SelectMany(index => mesh.Regions[index].Cells).Distinct().Order()];
    }

    /// <summary>The facets of some boundaries, ascending.</summary>
    /// <param name="mayBeInside">Whether facets between two cells will do.</param>
    /// <param name="confusion">What to say of a name that is a region's.</param>
    public ImmutableArray<Simplex> Facets(string? names, Setting setting, bool mayBeInside, string? confusion = null)
    {
        confusion ??= $"is a region, but {setting.Key} needs a boundary";
        var kind = fileName is null ? new GroupKind("side", "sides", confusion) : new GroupKind("boundary", "boundaries", confusion);
        var chosen = Select(names, setting, kind, _boundaries, _regions);
        foreach (var (facets, label) in chosen.Select(index => (mesh.Boundaries[index].Facets, _boundaries[index])))
        {
            if (facets.IsEmpty)
                throw Fault($"boundary {label} has no {Nouns.Facet}. {SaveAllAdvice}", setting);
            if (!mayBeInside && facets.Count(facet => !Outline.Contains(facet)) is > 0 and var inner)
            {
                throw Fault(
                    $"{inner} of the {facets.Length} {Nouns.Facets} of boundary {label} lie inside the mesh, but {setting.Key} needs "
                    + "a part of the outline. Choose a boundary that lies on it.",
                    setting);
            }
        }

        return [.. chosen.SelectMany(index => mesh.Boundaries[index].Facets).Distinct().Order(Simplex.Ascending)];
    }

    /// <summary>The same, without those on the axis of a body of revolution, which is no boundary.</summary>
    /// <param name="mayBeEmpty">Whether the axis alone will do.</param>
    public ImmutableArray<Simplex> Surface(string? names, Setting setting, bool mayBeInside, bool mayBeEmpty = false)
    {
        var facets = Facets(names, setting, mayBeInside);
        facets = symmetry == Symmetry.None ? facets : facets.RemoveAll(facet => mesh.Centre(facet).X <= Equation.AxisWidthOf(mesh));
        return !facets.IsEmpty || mayBeEmpty ? facets : throw new SettingException(
            $"{setting.Key} is on the axis of the {symmetry.ToName()}, at x = 0, where no heat can enter. Choose another boundary.",
            setting);
    }

    /// <summary>The cells of regions, or the facets of boundaries, whichever the names are.</summary>
    public ImmutableArray<Simplex> Either(string names, Setting setting) => (IsRegion(names), IsBoundary(names)) switch
    {
        (true, false) => [.. Cells(names, setting).Select(cell => mesh.Cells[cell])],
        (false, true) => Facets(names, setting, mayBeInside: true),
        (true, true) => throw new SettingException(
            $"{setting.Key} is {Wording.Quote(names)}, which could be a region or a boundary. Use a name that only one has.", setting),
        _ => throw new SettingException(
            $"{setting.Key} is {Wording.Quote(names)}, which is neither regions nor boundaries of the mesh. "
            + $"{GroupSelection.Choices(_regions, "regions")} {GroupSelection.Choices(_boundaries, "boundaries")}",
            setting),
    };

    /// <summary>Some facets by the names of the boundaries that they lie in, for a message.</summary>
    public string Describe(IReadOnlyCollection<Simplex> facets)
    {
        var (wanted, left, parts) = (facets.ToHashSet(), facets.ToHashSet(), new List<string>());
        foreach (var boundary in mesh.Boundaries.OrderBy(boundary => !boundary.Facets.All(wanted.Contains)))
        {
            if (left.RemoveWhere(boundary.Facets.ToHashSet().Contains) > 0)
                parts.Add($"{(boundary.Facets.All(wanted.Contains) ? "" : "a part of ")}{boundary.Name ?? $"boundary {boundary.Number}"}");
        }

        return Wording.AllOf(left.Count == 0 ? parts : parts.Append($"{left.Count:N0} {Nouns.Facets} with no name"));
    }

    private static Setting[] Culprits(Setting setting) => [setting, DomainKeys.Mesh, DomainKeys.Box.X, DomainKeys.Layers.Name];

    private SettingException Fault(string problem, Setting setting) => new(problem, fileName, Culprits(setting));

    /// <summary>The indices of the named groups.</summary>
    private List<int> Select(string? names, Setting setting, GroupKind kind, List<GroupLabel> groups, List<GroupLabel> others)
    {
        var selected = SettingException.Blame(() => GroupSelection.Select(names, groups, kind, others, fileName), Culprits(setting));
        return [.. Enumerable.Range(0, groups.Count).Where(index => selected.Contains(groups[index]))];
    }
}
