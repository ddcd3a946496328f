using System.Collections.Immutable;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>What is known on some facets. In time, its data are taken at the time levels, and are linear between them.</summary>
public abstract record BoundaryCondition
{
    private protected BoundaryCondition(ImmutableArray<Simplex> facets) => Facets = facets;

    /// <summary>Facets of the mesh, each with its nodes ascending.</summary>
    public ImmutableArray<Simplex> Facets { get; init; }

    /// <summary>Its part of the right-hand side: q, a or g.</summary>
    internal abstract Field Data { get; }
}

/// <summary>κ∂u/∂ν = q, so that inflow is positive. It adds to a transfer on the same facets.</summary>
/// <param name="Facets">Facets of the outline.</param>
/// <param name="Flux">q.</param>
public sealed record FluxCondition(ImmutableArray<Simplex> Facets, Field Flux) : BoundaryCondition(Facets)
{
    internal override Field Data => Flux;
}

/// <summary>κ∂u/∂ν = h(a − u).</summary>
/// <param name="Facets">Facets of the outline.</param>
/// <param name="Transfer">h, taken at each facet's centre.</param>
/// <param name="Ambient">a.</param>
public sealed record TransferCondition(ImmutableArray<Simplex> Facets, Field Transfer, Field Ambient) : BoundaryCondition(Facets)
{
    internal override Field Data => Ambient;
}

/// <summary>u = g, imposed at the nodes.</summary>
/// <param name="Facets">Facets of the mesh.</param>
/// <param name="Value">g.</param>
public sealed record ValueCondition(ImmutableArray<Simplex> Facets, Field Value) : BoundaryCondition(Facets)
{
    internal override Field Data => Value;
}
