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
    internal override Functional Discretise(Equation equation, WeakForm form, CancellationToken cancellation)
    {
        var (space, time, own) = (form.Space, equation.Time, facets.ToHashSet());
        var data = new RightHandSide(space, equation, cancellation);
        var levels = SparseMatrix.Identity(TimeGrid.LevelsOf(time).Length);

        var shares = SparseMatrix.Row(Shares(equation, space, own));
        var rows = TimeGrid.Integrate(time, shares.Times(form.Matrix)).Assemble();
        if (time is not null)
            rows = rows.Plus(time.Derivative().Kronecker(shares.Times(form.Storage)));
        var offsets = new KroneckerSum((levels, shares.Scaled(-1))).Times(data.Load());

        var known = equation.Conditions.Select(condition => condition with { Facets = [.. condition.Facets.Where(own.Contains)] }).ToList();
        var sum = SparseMatrix.Row([.. Enumerable.Repeat(1.0, space.Size)]);
        foreach (var condition in known.OfType<TransferCondition>())
            rows = rows.Plus(TimeGrid.Integrate(time, sum.Times(WeakForm.Transfer(space, condition, cancellation))).Assemble(), -1);
        Vectors.AddScaled(offsets, 1, new KroneckerSum((levels, sum)).Times(data.LoadOf(known)));

        // So far these are integrals against the basis functions of time.
        return new LinearFunctional(
            rows, offsets, time is null ? null : new SparseLdl(time.Mass(), Indices.All(time.Steps + 1), cancellation));
    }

    internal override double[] Of(ForwardSolution exact, TimeGrid? time, CancellationToken cancellation) =>
        new FluxProbe(exact.Fine(facets)).OnFineMesh(exact, cancellation);

    /// <summary>A node's leftover is divided among the facets at it whose flux is not given, by their sizes.</summary>
    private static double[] Shares(Equation equation, P1Space space, HashSet<Simplex> own)
    {
        var open = equation.UnknownFacets().Union(equation.Conditions.OfType<ValueCondition>().SelectMany(value => value.Facets)).ToList();
        var (all, mine) = (Quadrature.Weights(space, open), Quadrature.Weights(space, open.FindAll(own.Contains)));
        return [.. mine.Zip(all, (part, whole) => part > 0 ? part / whole : 0)];
    }
}
