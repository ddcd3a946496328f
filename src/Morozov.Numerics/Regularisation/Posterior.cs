using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Regularisation;

/// <summary>
/// What is needed of K = (N + εV)⁻¹, with N = BᵀM⁻¹B + CᵀOC: its diagonal, for deviations, and that of the readings' hat matrix
/// H = CKCᵀO, for leave-one-out. K is the first block of the inverse of the mixed system (37). Projectors are left out of it.
/// </summary>
internal sealed class Posterior(ForwardOperator forward)
{
    /// <summary>Two points give a deviation to 0.9%: the second derivative of a log-variance in log ε is at most 1/4.</summary>
    public const int VarianceStencil = 2;

    /// <summary>A flat score needs 1 − Hᵢᵢ to about 1e-4 to fix its minimum to 1%.</summary>
    private const int ComplementStencil = 8;

    /// <summary>A value must be this many times the factorisation's own error to count.</summary>
    private const double Margin = 100;

    private readonly EpsilonGrid<Diagonals> _diagonals = new();

    public long Bytes => _diagonals.Built.Count() * 8L * (forward.Size + forward.ObservedCount);

    /// <summary>1 − Hᵢᵢ for each reading; null at an ε so small that rounding would decide it.</summary>
    public double[]? Complements(double epsilon, CancellationToken cancellation) =>
        _diagonals.Interpolate(epsilon, ComplementStencil, at => Invert(at, cancellation), point => point.Complements, cancellation);

    /// <summary>Kᵢᵢ at some unknowns; null likewise.</summary>
    public double[]? Variances(double epsilon, int[] unknowns, CancellationToken cancellation)
    {
        double[] Pick(Diagonals point) => Array.ConvertAll(unknowns, unknown => point.Variances[unknown]);
        return EpsilonGrid.Variances(_diagonals.Interpolate(epsilon, VarianceStencil, at => Invert(at, cancellation), Pick, cancellation));
    }

    /// <summary>aᵀKa for each of so many vectors a, by a factorisation at this very ε; null likewise.</summary>
    public double[]? Forms(double epsilon, int count, Func<int, double[]> vector, CancellationToken cancellation)
    {
        if (forward.IsDense && forward.Singular(null, cancellation) is var singular)
            return Array.ConvertAll(Indices.All(count), i => singular.Form(forward.Confined(vector(i)), epsilon));
        if (Factorise(epsilon, cancellation) is not { } system)
            return null;
        var (forms, loads) = (new double[Panel.RoundUp(count)], new Panel(system.Size));
        for (var first = 0; first < count; first += Panel.Width)
        {
            cancellation.ThrowIfCancellationRequested();
            loads.Values.Clear();
            for (var lane = 0; lane < Math.Min(Panel.Width, count - first); lane++)
                loads.SetLane(lane, forward.Confined(vector(first + lane)));
            system.Factor.InverseForms(loads, forms.AsSpan(first));
        }

        return forms[..count];
    }

    /// <summary>J/m, which turns K into a covariance: J is the minimum of Tikhonov's functional, and m counts the readings.</summary>
    public double Scale(in Outcome outcome, double unit) =>
        (Math.Pow(outcome.Discrepancy!.Value / unit, 2) + (outcome.Epsilon!.Value * Math.Pow(outcome.SolutionNorm!.Value, 2)))
        / forward.ObservedCount;

    private SaddleSystem? Factorise(double epsilon, CancellationToken cancellation)
    {
        try
        {
            return forward.Factorise(epsilon, cancellation) is var system && Margin * system.Error < 1 ? system : null;
        }
        catch (ArithmeticException)
        {
            // The solution itself comes from a refined factorisation at another ε, so it can stand without a deviation.
            return null;
        }
    }

    private Diagonals? Invert(double epsilon, CancellationToken cancellation)
    {
        if (forward.IsDense)
        {
            var singular = forward.Singular(null, cancellation);
            var exact = singular.Complements(epsilon);
            return new Diagonals(
                EpsilonGrid.Logarithms(forward.Confined(singular.Variances(epsilon, cancellation))),
                exact.Min(Math.Abs) > Margin * 1e-14 ? exact : null);
        }

        if (Factorise(epsilon, cancellation) is not { } system)
            return null;
        var inverse = system.Factor.InverseOn(forward.Primal(0), cancellation);
        var complements = Array.ConvertAll(HatDiagonal(inverse), leverage => 1 - leverage);
        var isAccurate = complements.Min(Math.Abs) > Margin * Math.Max(system.Error, 1e-14);
        return new Diagonals(EpsilonGrid.Logarithms(forward.Confined(inverse.Diagonal())), isAccurate ? complements : null);
    }

    /// <summary>Hᵢᵢ = (CK)ᵢ·(OC)ᵢ, which needs K on the pattern of CᵀOC alone.</summary>
    private double[] HatDiagonal(SparseMatrix inverse)
    {
        var observation = forward.Spread.Transpose();
        var (left, right) = (observation.Times(inverse), forward.O.Times(observation));
        double[] diagonal = new double[forward.ObservedCount], row = new double[forward.Size];
        for (var i = 0; i < diagonal.Length; i++)
        {
            for (var k = right.Starts[i]; k < right.Starts[i + 1]; k++)
                row[right.Columns[k]] = right.Values[k];
            for (var k = left.Starts[i]; k < left.Starts[i + 1]; k++)
                diagonal[i] += left.Values[k] * row[left.Columns[k]];
            for (var k = right.Starts[i]; k < right.Starts[i + 1]; k++)
                row[right.Columns[k]] = 0;
        }

        return diagonal;
    }

    /// <summary>log Kᵢᵢ, and 1 − Hᵢᵢ. Where O is not diagonal, the latter may be negative.</summary>
    private sealed record Diagonals(double[] Variances, double[]? Complements);
}
