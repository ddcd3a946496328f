using System.Collections.Immutable;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Domains;

/// <summary>A point at which u is read, in the mesh's own unit.</summary>
public sealed record Sensor(string Name, Position Place);

/// <summary>A mesh with its observed part: some cells, some facets of its outline, or neither where sensors observe it.</summary>
public sealed record ObservedMesh(SimplexMesh Mesh, ImmutableArray<int> Cells, ImmutableArray<Simplex> Facets)
{
    public IReadOnlyList<Sensor> Sensors { get; init; } = [];

    /// <summary>The unit of the coordinates, such as mm, if the study states one.</summary>
    public string? Unit { get; init; }

    internal Symmetry Symmetry { get; init; }

    /// <summary>The size of the scenario's cells over that of these: below 1 where a coarser mesh stands in for its own.</summary>
    internal double Fineness { get; init; } = 1;

    /// <summary>For each of the scenario's contacts, the facets of one side and then those of the other.</summary>
    internal IReadOnlyList<ImmutableArray<Simplex>> Contacts { get; init; } = [];

    /// <summary>Whether the mesh is only the line 1, 2, … along which the unknowns of a user's own operator are drawn.</summary>
    public bool IsIndexed { get; private init; }

    public static ObservedMesh OfIndices(int count)
    {
        Position[] nodes = [.. Enumerable.Range(1, count).Select(index => new Position(index))];
        Simplex[] cells = [.. Enumerable.Range(0, count - 1).Select(node => new Simplex(node, node + 1))];
        return new ObservedMesh(SimplexMesh.Create(nodes, cells), [], []) { IsIndexed = true };
    }

    public bool Equals(ObservedMesh? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}
