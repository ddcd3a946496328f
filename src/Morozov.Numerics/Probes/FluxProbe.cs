using System.Collections.Immutable;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Probes;

/// <summary>
/// ∫_Γ κ∂u/∂ν. Where a condition gives the flux, it is ∫ q + h(a − u). Elsewhere it is what the discrete equation leaves over at
/// the boundary's nodes, a(u, φᵢ) − ℓ(φᵢ), which converges at second order where a difference quotient gives first, and balances.
/// </summary>
internal sealed class FluxProbe(ImmutableArray<Simplex> facets) : Probe
{
    internal override ProbeForm InSpace(Equation equation, WeakForm form, CancellationToken cancellation)
    {
        var (space, own) = (form.Space, facets.ToHashSet());
        var (shares, sum) = (SparseMatrix.Row(Shares(equation, space, own)), SparseMatrix.Row([.. Enumerable.Repeat(1.0, space.Size)]));
        var known = equation.Conditions.Select(condition => condition with { Facets = [.. condition.Facets.Where(own.Contains)] }).ToList();
        var row =
            form.OutflowsOf(known, cancellation).Aggregate(shares.Times(form.Matrix), (rest, outflow) => rest.Plus(sum.Times(outflow), -1));
        return new ProbeForm(row) { Storage = shares.Times(form.Storage), Flow = new Flow(own, known, shares) };
    }

    internal override Probe On(Subdivision finer) => new FluxProbe(finer.Children(facets));

    /// <summary>A node's leftover is divided among the facets at it whose flux is not given, by their sizes.</summary>
    private static double[] Shares(Equation equation, P1Space space, HashSet<Simplex> own)
    {
        var open = equation.UnknownFacets().Union(equation.Conditions.OfType<ValueCondition>().SelectMany(value => value.Facets)).ToList();
        var (all, mine) = (Quadrature.Weights(space, open), Quadrature.Weights(space, open.FindAll(own.Contains)));
        return [.. mine.Zip(all, (part, whole) => part > 0 ? part / whole : 0)];
    }
}
