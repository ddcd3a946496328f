using System.Collections.Immutable;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Problems;

/// <summary>The paper's (34): −Δu = s in the domain, with u measured and ∂u/∂ν known on a part Γ of the boundary.</summary>
public sealed class CauchyProblem : AssimilationProblem
{
    /// <summary>Assembles the problem.</summary>
    /// <param name="mesh">The domain.</param>
    /// <param name="observedEdges">Γ: edges of the mesh's outline. Some of the outline of each connected part must be left out.</param>
    /// <param name="cancellationToken">Stops the assembly.</param>
    public CauchyProblem(TriangleMesh mesh, ReadOnlySpan<Edge> observedEdges, CancellationToken cancellationToken = default)
        : base(mesh, OnBoundary(mesh, [.. observedEdges], cancellationToken))
    {
    }

    private static Model OnBoundary(TriangleMesh mesh, HashSet<Edge> edges, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        ImmutableArray<Simplex> facets = [.. mesh.Outline.Where(edges.Contains).Select(edge => new Simplex(edge.A, edge.B))];
        if (edges.Count == 0 || facets.Length < edges.Count)
            throw new InputException("The observed boundary of a Cauchy problem must be one or more edges of the mesh's outline.");
        var equation = new Equation(mesh.Simplices) { Conditions = [new FluxCondition(facets, 0)] };
        return new Model(equation, new BoundaryObservation(facets), 1, 0, cancellation);
    }
}
