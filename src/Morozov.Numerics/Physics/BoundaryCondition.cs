using System.Collections.Immutable;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>What is known on some facets.</summary>
public abstract record BoundaryCondition
{
    private protected BoundaryCondition(ImmutableArray<Simplex> facets) => Facets = facets;

    /// <summary>Facets of the mesh, each with its nodes ascending.</summary>
    public ImmutableArray<Simplex> Facets { get; init; }

    /// <summary>Its part of the right-hand side: q, a or g.</summary>
    internal abstract Field Data { get; }

    /// <summary>Whether it ties a steady u to some level.</summary>
    internal virtual bool FixesLevel => true;

    internal virtual bool IsLinear => true;

    /// <summary>The part of the flow out through its facets that is a matrix times u; null with none.</summary>
    internal virtual SparseMatrix? Outflow(P1Space space, CancellationToken cancellation) => null;

    /// <summary>The whole of that flow if it is not linear in u; otherwise null.</summary>
    internal virtual StateTerm? Term(P1Space space, double absoluteZero) => null;
}

/// <summary>κ∂u/∂ν = q, so that inflow is positive. It adds to a transfer on the same facets.</summary>
/// <param name="Facets">Facets of the outline.</param>
/// <param name="Flux">q.</param>
public sealed record FluxCondition(ImmutableArray<Simplex> Facets, Field Flux) : BoundaryCondition(Facets)
{
    internal override Field Data => Flux;

    internal override bool FixesLevel => false;
}

/// <summary>κ∂u/∂ν = h(a − u).</summary>
/// <param name="Facets">Facets of the outline.</param>
/// <param name="Transfer">h, taken at each facet's centre. It may follow u.</param>
/// <param name="Ambient">a.</param>
public sealed record TransferCondition(ImmutableArray<Simplex> Facets, Field Transfer, Field Ambient) : BoundaryCondition(Facets)
{
    internal override Field Data => Ambient;

    internal override bool IsLinear => Transfer.IsLinear;

    /// <summary>h on each facet; 0 if it follows u.</summary>
    internal double[] ByFacet(P1Space space, CancellationToken cancellation) =>
        Transfer.Checked("transfer", space.Dimension, cancellation).AtCentres(space.Mesh, Facets);

    internal override SparseMatrix Outflow(P1Space space, CancellationToken cancellation) =>
        Forms.Mass(space, Facets, ByFacet(space, cancellation));

    internal override StateTerm? Term(P1Space space, double absoluteZero) => Transfer.LawIn(-1) is not { } law ? null : new(
        TermKind.Nodes, "transfer", space, Forms.Mass(space, Facets), Facets, (place, u, time) =>
            law.At(place, u) * (u - Ambient.At(place, time)))
    {
        Range = law.Range,
    };
}

/// <summary>
/// κ∂u/∂ν = eσ(a⁴ − u⁴), with both temperatures counted from the equation's absolute zero. It adds to a transfer or a flux.
/// </summary>
/// <param name="Facets">Facets of the outline.</param>
/// <param name="Emissivity">e, from 0 to 1. It may follow u.</param>
/// <param name="Ambient">a.</param>
public sealed record RadiationCondition(ImmutableArray<Simplex> Facets, Field Emissivity, Field Ambient) : BoundaryCondition(Facets)
{
    /// <summary>Stefan and Boltzmann's σ, in W/m²K⁴.</summary>
    internal const double Sigma = 5.670374419e-8;

    internal override Field Data => Ambient;

    internal override bool IsLinear => false;

    internal override StateTerm Term(P1Space space, double absoluteZero)
    {
        // With its sign, so that an iterate below absolute zero is drawn back.
        double Power(double u) => (u - absoluteZero) * Math.Abs(u - absoluteZero) * (u - absoluteZero) * (u - absoluteZero);
        var law = Emissivity.LawIn(-1);
        return new(TermKind.Nodes, "emissivity", space, Forms.Mass(space, Facets), Facets, (place, u, time) =>
            Sigma * (law?.At(place, u) ?? Emissivity.At(place)) * (Power(u) - Power(Ambient.At(place, time))))
        {
            Range = law?.Range,
        };
    }
}

/// <summary>u = g, imposed at the nodes.</summary>
/// <param name="Facets">Facets of the mesh.</param>
/// <param name="Value">g.</param>
public sealed record ValueCondition(ImmutableArray<Simplex> Facets, Field Value) : BoundaryCondition(Facets)
{
    internal override Field Data => Value;
}
