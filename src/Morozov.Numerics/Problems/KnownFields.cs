using System.Globalization;

namespace Morozov.Numerics.Problems;

/// <summary>
/// What is known besides the measurements, as functions of x, y and t. A solver remembers work by the instance, so reuse one
/// for all the solves that share it.
/// </summary>
public sealed class KnownFields
{
    /// <summary>Evaluates the fields on the problem's mesh.</summary>
    /// <param name="problem">The problem that the fields belong to.</param>
    /// <param name="exact">The true solution, for synthetic data and for errors.</param>
    /// <param name="source">The right-hand side of the equation; zero if omitted.</param>
    /// <param name="flux">∂u/∂ν on the observed boundary of a Cauchy problem; zero if omitted.</param>
    /// <param name="cancellationToken">Stops the evaluation.</param>
    /// <exception cref="InputException">A field is not finite somewhere.</exception>
    public KnownFields(
        AssimilationProblem problem,
        Func<double, double, double, double>? exact = null,
        Func<double, double, double, double>? source = null,
        Func<double, double, double, double>? flux = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Problem = problem;
        ExactValues = exact is null ? null : problem.Interpolate(Finite(exact, "solution"));
        if (source is null && flux is null)
            return;
        Load = new double[problem.Size];
        if (source is not null)
            problem.AddSource(Finite(source, "source"), Load);
        if (flux is not null)
            problem.AddFlux(Finite(flux, "flux"), Load);

        Func<double, double, double, double> Finite(Func<double, double, double, double> field, string name) => (x, y, t) =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            var value = field(x, y, t);
            return double.IsFinite(value) ? value : throw NotFinite(name, value, x, y, t);
        };
    }

    /// <summary>The nodal values of the true solution; empty if it is not known.</summary>
    public ReadOnlySpan<double> Exact => ExactValues;

    internal AssimilationProblem Problem { get; }

    internal double[]? ExactValues { get; }

    /// <summary>(ℓ, μ) for every unknown's basis function μ; null when ℓ = 0.</summary>
    internal double[]? Load { get; }

    private static InputException NotFinite(string name, double value, double x, double y, double t) =>
        new(string.Create(CultureInfo.InvariantCulture,
            $"The {name} is {value} at x = {x:G6}, y = {y:G6}, t = {t:G6}. It must be finite."));
}
