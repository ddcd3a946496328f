namespace Morozov.Numerics.Meshes.Joints;

internal enum JointKind
{
    /// <summary>The two sides have the same facets, on nodes that are not merged.</summary>
    Unmerged,

    /// <summary>The two sides lie on each other, and are meshed differently.</summary>
    Mismatched,

    Overlapping,
}

/// <summary>A place where two bodies meet without sharing their nodes, and the regions that each is in there.</summary>
internal sealed record OpenJoint(JointKind Kind, Position Place, IReadOnlyList<CellGroup> First, IReadOnlyList<CellGroup> Second)
{
    private const string Join =
        "in Gmsh by BooleanFragments or Coherence, in Salome by Partition, or in Abaqus by Merge/Cut, and mesh the result";

    /// <summary>The fault and its remedy, for an <see cref="InputException"/>.</summary>
    public string Describe(int dimension)
    {
        static string Name(CellGroup region) => region.Name is null ? $"region {region.Number}" : $"region \"{region.Name}\"";
        var (one, other) = (First.Except(Second).Concat(First).FirstOrDefault(), Second.Except(First).Concat(Second).FirstOrDefault());
        var bodies = one is null || other is null ? "two parts of the mesh"
            : ReferenceEquals(one, other) ? $"two parts of {Name(one)}"
            : string.Join(" and ", new[] { one, other }.OrderBy(region => region.Number).Select(Name));
        var place = Place.ToString(dimension);
        return Kind switch
        {
            JointKind.Unmerged => $"{bodies} touch at {place} but have duplicate nodes, so no heat would pass between them. "
                + $"Merge the nodes (in Gmsh, Coherence Mesh), or join the bodies {Join}. If they are apart, leave a gap.",
            JointKind.Mismatched => $"{bodies} touch at {place} without sharing their nodes, so no heat would pass between them. "
                + $"Join them {Join}. If they are apart, leave a gap.",
            _ => $"{bodies} overlap at {place}, as bodies also do that touch along a curve without sharing their nodes. Join them {Join}.",
        };
    }
}
