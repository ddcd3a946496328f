using Morozov.Numerics.Equations;
using Morozov.Numerics.Regularisation;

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
        var equation = problem.Model.Equation with { Source = source is null ? null : AssimilationProblem.InPlane(source) };
        if (flux is not null)
        {
            equation = equation.Conditions is [FluxCondition observed]
                ? equation with { Conditions = [observed with { Flux = AssimilationProblem.InPlane(flux) }] }
                : throw new InputException("A flux belongs to a Cauchy problem. Remove it, or observe a boundary.");
        }

        var background = new Background { Variant = equation, Exact = exact is null ? null : AssimilationProblem.InPlane(exact) };
        Values = problem.Model.Known(background, cancellationToken);
    }

    /// <summary>The nodal values of the true solution; empty if it is not known.</summary>
    public ReadOnlySpan<double> Exact => Values.Exact;

    internal AssimilationProblem Problem { get; }

    internal KnownValues Values { get; }
}
