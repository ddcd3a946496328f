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

    internal abstract Functional Discretise(Equation equation, WeakForm form, CancellationToken cancellation);

    /// <summary>The probe of a forward solution, taken on its finer mesh.</summary>
    internal abstract double[] Of(ForwardSolution exact, TimeGrid? time, CancellationToken cancellation);

    /// <summary>The probe of a solution that is known between the nodes too; null if its nodal values must do.</summary>
    internal virtual double[]? Of(Field exact, Equation equation) => null;

    private protected double[] OnFineMesh(ForwardSolution exact, CancellationToken cancellation) =>
        exact.Coarse(Discretise(exact.Equation, exact.Form, cancellation).Evaluate(exact.FineValues));

    private sealed class PointProbe(Position place) : Probe
    {
        private readonly PointObservation _sensor = new([place]);

        internal override Functional Discretise(Equation equation, WeakForm form, CancellationToken cancellation) =>
            new LinearFunctional(_sensor.Matrix(equation.Mesh, equation.Time, _sensor.ReadingsOver(equation.Time)));

        internal override double[] Of(ForwardSolution exact, TimeGrid? time, CancellationToken cancellation) => _sensor.Read(exact, time);

        internal override double[] Of(Field exact, Equation equation) => _sensor.Read(exact, equation.Mesh, equation.Time);
    }

    private sealed class MeanProbe(ImmutableArray<Simplex> simplices) : Probe
    {
        internal override Functional Discretise(Equation equation, WeakForm form, CancellationToken cancellation)
        {
            var weights = Quadrature.Weights(form.Space, simplices);
            var levels = SparseMatrix.Identity(TimeGrid.LevelsOf(equation.Time).Length);
            return new LinearFunctional(levels.Kronecker(SparseMatrix.Row(weights).Scaled(1 / weights.Sum())));
        }

        internal override double[] Of(ForwardSolution exact, TimeGrid? time, CancellationToken cancellation) =>
            new MeanProbe(exact.Fine(simplices)).OnFineMesh(exact, cancellation);
    }

    private sealed class ExtremeProbe(ImmutableArray<Simplex> simplices, int sign) : Probe
    {
        internal override Functional Discretise(Equation equation, WeakForm form, CancellationToken cancellation) =>
            new ExtremeFunctional(form.Space.NodesOf(simplices), form.Space.Size, TimeGrid.LevelsOf(equation.Time).Length, sign);

        internal override double[] Of(ForwardSolution exact, TimeGrid? time, CancellationToken cancellation) =>
            new ExtremeProbe(exact.Fine(simplices), sign).OnFineMesh(exact, cancellation);
    }
}
