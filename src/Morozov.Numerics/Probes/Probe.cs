using System.Collections.Immutable;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Probes;

/// <summary>A number that is wanted of the solution, at each time level.</summary>
public abstract class Probe
{
    private protected Probe()
    {
    }

    /// <summary>u at a place, in the mesh's unit.</summary>
    public static Probe At(Position place) => new PointProbe(place);

    /// <summary>The mean of u over some cells, or over some facets.</summary>
    public static Probe Mean(ImmutableArray<Simplex> simplices) => new MeanProbe(simplices);

    /// <summary>The least u on some cells or facets.</summary>
    public static Probe Min(ImmutableArray<Simplex> simplices) => new ExtremeProbe(simplices, sign: -1);

    /// <summary>The greatest u on some cells or facets.</summary>
    public static Probe Max(ImmutableArray<Simplex> simplices) => new ExtremeProbe(simplices, sign: 1);

    /// <summary>∫ κ∂u/∂ν over some facets: the total flow into the part. It is per unit of depth in 2D, and of area in 1D.</summary>
    public static Probe Flux(ImmutableArray<Simplex> facets) => new FluxProbe(facets);

    /// <summary>
    /// The heat transfer coefficient of some facets, for the unknown inputs: their inflow over ∫(a − u). It is NaN where that difference
    /// is lost in its own band.
    /// </summary>
    public static Probe Transfer(ImmutableArray<Simplex> facets, Field ambient) => new TransferProbe(facets, ambient);

    internal abstract ProbeForm InSpace(Equation equation, WeakForm form, CancellationToken cancellation);

    /// <summary>The same probe on a mesh that is twice as fine.</summary>
    internal abstract Probe On(Subdivision finer);

    /// <summary>
    /// The probe of a field with a slice for each level. A flow is found by its integrals against the basis functions of time.
    /// </summary>
    internal Functional Discretise(Equation equation, WeakForm form, CancellationToken cancellation)
    {
        var (time, own) = (equation.Time, InSpace(equation, form, cancellation));
        var levels = SparseMatrix.Identity(TimeGrid.LevelsOf(time).Length);
        if (own.Divisor is not null)
            throw new InputException("A probe of the heat transfer coefficient needs the unknown inputs, and in an experiment a twin.");
        if (own.Flow is not { } flow)
            return own.Extreme ?? (Functional)new LinearFunctional(levels.Kronecker(own.Row));
        var data = new RightHandSide(form.Space, equation, cancellation) { Upwinding = form.Upwinding };
        var sum = SparseMatrix.Row([.. Enumerable.Repeat(1.0, form.Space.Size)]);
        var offsets = Vectors.Mix(
            1, new KroneckerSum((levels, sum)).Times(data.LoadOf(flow.Own)), -1, new KroneckerSum((levels, flow.Shares))
                .Times(data.Load()));
        return time is null ? new LinearFunctional(own.Row, offsets) : new LinearFunctional(
            time.Mass().Kronecker(own.Row).Plus(time.Derivative().Kronecker(own.Storage!)), offsets,
            new SparseLdl(time.Mass(), Indices.All(time.Steps + 1), cancellation));
    }

    /// <summary>The probe of a forward solution, taken on its finer mesh.</summary>
    internal double[] Of(ForwardSolution exact, CancellationToken cancellation) => exact.Coarse(exact.Subdivisions
        .Aggregate(this, (probe, finer) => probe.On(finer)).Discretise(exact.Equation, exact.Form, cancellation)
        .Evaluate(exact.FineValues));

    /// <summary>The probe of a solution that is known between the nodes too; null if its nodal values must do.</summary>
    internal virtual double[]? Of(Field exact, Equation equation) => null;

    private sealed class PointProbe(Position place) : Probe
    {
        private readonly PointObservation _sensor = new([place]);

        internal override ProbeForm InSpace(Equation equation, WeakForm form, CancellationToken cancellation) =>
            new(_sensor.Places(equation.Mesh));

        internal override Probe On(Subdivision finer) => new PointProbe(PointLocator.Of(finer.Coarse).Require(place, "The point").Place);

        internal override double[] Of(Field exact, Equation equation) => _sensor.Read(exact, equation.Mesh, equation.Time);
    }

    private sealed class MeanProbe(ImmutableArray<Simplex> simplices) : Probe
    {
        internal override ProbeForm InSpace(Equation equation, WeakForm form, CancellationToken cancellation)
        {
            // An axis has no girth to weigh by.
            var weights = Quadrature.Weights(form.Space, simplices);
            if (!(weights.Sum() > 0))
                weights = Quadrature.Weights(new P1Space(equation.Mesh), simplices);
            return new(SparseMatrix.Row(weights).Scaled(1 / weights.Sum()));
        }

        internal override Probe On(Subdivision finer) => new MeanProbe(finer.Children(simplices));
    }

    private sealed class ExtremeProbe(ImmutableArray<Simplex> simplices, int sign) : Probe
    {
        internal override ProbeForm InSpace(Equation equation, WeakForm form, CancellationToken cancellation)
        {
            var (nodes, size) = (form.Space.NodesOf(simplices), form.Space.Size);
            return nodes.Length == 1 ? new(SparseMatrix.Selection(nodes, size)) : new(SparseMatrix.Row(new double[size]))
            {
                Extreme = new ExtremeFunctional(nodes, size, TimeGrid.LevelsOf(equation.Time).Length, sign),
            };
        }

        internal override Probe On(Subdivision finer) => new ExtremeProbe(finer.Children(simplices), sign);
    }
}
