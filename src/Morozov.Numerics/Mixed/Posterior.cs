using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// What is needed of K = (N + εV)⁻¹, with N = BᵀM⁻¹B + CᵀOC: its diagonal, for deviations, and that of the readings' hat matrix
/// H = CKCᵀO, for leave-one-out. K is the first block of the inverse of the mixed system (37). Projectors are left out of it.
/// </summary>
internal abstract class Posterior(ForwardOperator forward)
{
    /// <summary>Two points give a deviation to 0.9%: the second derivative of a log-variance in log ε is at most 1/4.</summary>
    private const int VarianceStencil = 2;

    /// <summary>A flat score needs 1 − Hᵢᵢ to about 1e-4 to fix its minimum to 1%.</summary>
    private const int ComplementStencil = 8;

    /// <summary>A value must be this many times the factorisation's own error to count.</summary>
    private const double Margin = 100;

    private readonly EpsilonGrid<Diagonals> _diagonals = new();
    private readonly ConditionalWeakTable<LinearFunctional, EpsilonGrid<double[]>> _probes = [];

    public long Bytes => _diagonals.Built.Sum(point => 8L * ((point.Variances?.Length ?? 0) + forward.ObservedCount));

    /// <summary>How many values of ε may be worked on side by side. Each holds a factorisation.</summary>
    public virtual int AtOnce => 2;

    /// <summary>1 − Hᵢᵢ for each reading; null at an ε so small that rounding would decide it.</summary>
    public double[]? Complements(double epsilon, CancellationToken cancellation) =>
        _diagonals.Interpolate(
            epsilon, ComplementStencil, at => Invert(at, cancellation), point => point.Complements, AtOnce, cancellation);

    /// <summary>Says that some points of the <see cref="EpsilonGrid"/> will be needed, so that threads can share them.</summary>
    public void Prepare(IEnumerable<int> points, CancellationToken cancellation) =>
        _diagonals.Prepare(points, at => Invert(at, cancellation), AtOnce, cancellation);

    /// <summary>Kᵢᵢ at some unknowns; null likewise.</summary>
    public virtual double[]? Variances(double epsilon, int[] unknowns, CancellationToken cancellation)
    {
        double[] Pick(Diagonals point) => Array.ConvertAll(unknowns, unknown => point.Variances![unknown]);
        return EpsilonGrid.Variances(
            _diagonals.Interpolate(epsilon, VarianceStencil, at => Invert(at, cancellation), Pick, AtOnce, cancellation));
    }

    /// <summary>aᵀKa at each level, where a is a probe's gradient at u; null likewise.</summary>
    public double[]? Variances(double epsilon, Functional probe, double[] u, CancellationToken cancellation)
    {
        if (probe is not LinearFunctional linear)
            return Variances(epsilon, ((ExtremeFunctional)probe).Places(u), cancellation);
        double[]? Build(double at) => Forms(at, linear.Gradients, cancellation) is { } forms ? EpsilonGrid.Logarithms(forms) : null;
        return EpsilonGrid.Variances(
            _probes.GetOrCreateValue(linear).Interpolate(epsilon, VarianceStencil, Build, point => point, AtOnce, cancellation));
    }

    /// <summary>aᵀKa for each row a, by a factorisation at this very ε; null likewise.</summary>
    public abstract double[]? Forms(double epsilon, SparseMatrix rows, CancellationToken cancellation);

    /// <summary>The same for a = Cᵀw, for each row w.</summary>
    public virtual double[]? FormsOfReadings(double epsilon, SparseMatrix weights, CancellationToken cancellation) =>
        Forms(epsilon, weights.Times(forward.C.Assemble()), cancellation);

    /// <summary>J/m, which turns K into a covariance: J is the minimum of Tikhonov's functional, and m counts the readings.</summary>
    public double Scale(in Outcome outcome, double unit) =>
        (Math.Pow(outcome.Discrepancy!.Value / unit, 2) + (outcome.Epsilon!.Value * Math.Pow(outcome.SolutionNorm!.Value, 2)))
        / forward.ObservedCount;

    /// <summary>The system, or null if rounding would decide its inverse.</summary>
    protected static T? IfAccurate<T>(Func<T> factorise) where T : RefinedSystem
    {
        try
        {
            return factorise() is var system && Margin * system.Error < 1 ? system : null;
        }
        catch (ArithmeticException)
        {
            // The solution itself comes from a refined factorisation at another ε, so it can stand without a deviation.
            return null;
        }
    }

    protected abstract Diagonals? Invert(double epsilon, CancellationToken cancellation);

    /// <summary>log Kᵢᵢ, and 1 − Hᵢᵢ. Where O is not diagonal, the latter may be negative.</summary>
    protected sealed record Diagonals(double[]? Variances, double[]? Complements)
    {
        /// <param name="variances">Kᵢᵢ, if known.</param>
        /// <param name="complements">1 − Hᵢᵢ.</param>
        /// <param name="error">That of the factorisation.</param>
        public static Diagonals Of(double[]? variances, double[] complements, double error) => new(
            variances is null ? null : EpsilonGrid.Logarithms(variances),
            complements.Min(Math.Abs) > Margin * Math.Max(error, 1e-14) ? complements : null);
    }
}

/// <summary>Of a problem too large for any factorisation of its mixed system.</summary>
internal sealed class NoPosterior(ForwardOperator forward) : Posterior(forward)
{
    public override double[]? Forms(double epsilon, SparseMatrix rows, CancellationToken cancellation) => null;

    protected override Diagonals? Invert(double epsilon, CancellationToken cancellation) => null;
}
