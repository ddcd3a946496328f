using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Rules;

/// <summary>
/// The least mean of (rᵢ/(1 − Hᵢᵢ))², where r = Cu − f and H is the hat matrix: rᵢ/(1 − Hᵢᵢ) is how far a solve without reading i
/// would miss it.
/// </summary>
internal sealed class LeaveOneOutRule : OptimumRule
{
    private double[]? _misfit;

    /// <summary>NaN at an ε so small that rounding would decide it.</summary>
    public double Score(ITikhonovPath path, double epsilon)
    {
        if (path.ComplementsAt(epsilon) is not { } complements)
            return double.NaN;
        path.MisfitAt(epsilon, _misfit ??= new double[path.Traits.ReadingCount]);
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
