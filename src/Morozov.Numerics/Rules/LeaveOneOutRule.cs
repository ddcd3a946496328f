using Morozov.Numerics.Algebra;
using Morozov.Numerics.Mixed;

namespace Morozov.Numerics.Rules;

/// <summary>
/// The least mean of (rᵢ/(1 − Hᵢᵢ))², where r = Cu − f and H is the hat matrix: rᵢ/(1 − Hᵢᵢ) is how far a solve without reading i
/// would miss it.
/// </summary>
internal sealed class LeaveOneOutRule(Inversion inversion, CancellationToken cancellation) : OptimumRule(inversion)
{
    private readonly Posterior _posterior = inversion.Forward.Posterior;
    private readonly double[] _misfit = new double[inversion.Forward.ObservedCount];

    /// <summary>1 − Hᵢᵢ; null at an ε so small that rounding would decide it.</summary>
    public double[]? Complements(ITikhonovPath path, double epsilon) =>
        path.ComplementsAt(epsilon) ?? _posterior.Complements(epsilon, cancellation);

    /// <summary>NaN at an ε so small that rounding would decide it.</summary>
    public double Score(ITikhonovPath path, double epsilon)
    {
        if (Complements(path, epsilon) is not { } complements)
            return double.NaN;
        path.MisfitAt(epsilon, _misfit);
        for (var i = 0; i < _misfit.Length; i++)
            _misfit[i] /= complements[i];
        return Vectors.Dot(_misfit, _misfit) / _misfit.Length;
    }

    protected override double Objective(ITikhonovPath path, double epsilon) => Score(path, epsilon);

    /// <summary>
    /// Toward ε = 0 the score of a few sensors is a plateau, on which the error of interpolating H must not pass for a minimum.
    /// </summary>
    protected override bool IsReal(ReadOnlySpan<double> values, int index) =>
        IsBelowBothEnds(values, index) && RisesOnBothSides(values, index);
}
