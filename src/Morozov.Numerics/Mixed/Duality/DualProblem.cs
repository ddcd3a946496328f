using System.Diagnostics;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>The end of a dual method: ε is null if the minimiser lies in the range of P, or if the method failed.</summary>
internal sealed record DualResult(double? Epsilon, int Iterations, double? Gap, string? Failure);

/// <summary>
/// The functional G(p) = ½‖A*p‖² + δ‖(I − P)p‖ − (g, p) on H, whose minimiser gives Morozov's solution u = A*p. It uses only
/// A and A*, never the mixed system of the other solvers.
/// </summary>
internal sealed class DualProblem(Inversion inversion, double[] data, double delta, CancellationToken cancellation)
{
    private readonly ForwardOperator _forward = inversion.Forward;
    private readonly double[] _u = new double[inversion.Forward.Size];
    private readonly double[] _free = new double[data.Length];

    public double[] Data => data;

    public double Delta => delta;

    /// <summary>The norm of the gradient at which a method stops.</summary>
    public double Tolerance { get; } = (1e-10 * delta) + (1e-13 * inversion.Forward.DataGram.Norm(data));

    public DualResult Minimise(MethodKind method, Span<double> solution)
    {
        var (p, iterations, failure) = (new double[data.Length], 0, (string?)null);
        var isSmooth = Start(p);
        if (isSmooth)
        {
            (iterations, failure) = method switch
            {
                MethodKind.DualGradient => new DualGradient(this).Minimise(p),
                MethodKind.DualFixedPoint => new DualFixedPoint(this).Minimise(p),
                _ => throw new UnreachableException($"{method} is no dual method."),
            };
        }

        if (failure is not null)
            return new DualResult(null, iterations, null, $"{failure} Use the method auto, which has no such limit.");
        _forward.ApplyAdjoint(p, solution, cancellation);
        var gap = _forward.V.Inner(solution, solution) + (2 * Value(p));
        return new DualResult(isSmooth ? delta / FreePart(p, _free) : null, iterations, gap, null);
    }

    public double Inner(ReadOnlySpan<double> p, ReadOnlySpan<double> q) => _forward.DataGram.Inner(p, q);

    /// <summary>The vector whose dot product with q is (p, q).</summary>
    public void Weigh(ReadOnlySpan<double> p, Span<double> weighted) => _forward.DataGram.Multiply(p, weighted);

    /// <summary>image = AA*p.</summary>
    public void ApplyNormal(ReadOnlySpan<double> p, Span<double> image)
    {
        cancellation.ThrowIfCancellationRequested();
        _forward.ApplyAdjoint(p, _u, cancellation);
        _forward.Apply(_u, image);
    }

    /// <summary>Writes (I − P)p, and returns its norm.</summary>
    public double FreePart(ReadOnlySpan<double> p, Span<double> free)
    {
        p.CopyTo(free);
        inversion.Projector.RemoveRange(free);
        return _forward.DataGram.Norm(free);
    }

    public double Value(ReadOnlySpan<double> p)
    {
        _forward.ApplyAdjoint(p, _u, cancellation);
        return (_forward.V.Inner(_u, _u) / 2) + (delta * FreePart(p, _free)) - Inner(data, p);
    }

    /// <summary>AA*p + δ(I − P)p/‖(I − P)p‖ − g: equations (31) and (32) of the paper.</summary>
    public void Gradient(ReadOnlySpan<double> p, Span<double> gradient)
    {
        ApplyNormal(p, gradient);
        Vectors.AddScaled(gradient, delta / FreePart(p, _free), _free);
        Vectors.AddScaled(gradient, -1, data);
    }

    /// <summary>
    /// Minimises G on the range of P, where it has a kink. Returns false if that is the minimum over all of H (the second case
    /// of Theorem 2.2). Otherwise steps down from there, so that no descent can come back to the kink.
    /// </summary>
    private bool Start(double[] p)
    {
        var projector = inversion.Projector;
        double[] remainder = new double[data.Length], image = new double[data.Length];
        projector.Lift(data, _u, remainder);
        for (var j = 0; j < projector.Rank; j++)
            Vectors.AddScaled(p, _forward.V.Inner(_u, projector.Lifts[j]), projector.Range[j]);
        var norm = _forward.DataGram.Norm(remainder);
        if (norm <= delta)
            return false;
        ApplyNormal(remainder, image);
        Vectors.AddScaled(p, norm * (norm - delta) / Inner(remainder, image), remainder);
        return true;
    }
}
