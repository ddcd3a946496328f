namespace Morozov.Numerics.Rules;

/// <summary>The sharpest corner of (log E, log ‖u − u₀‖): the least of minus its curvature.</summary>
internal sealed class LCurveRule : OptimumRule
{
    protected override double Objective(ITikhonovPath path, double epsilon)
    {
        // With d(E²) = −ε d(‖u‖²), the curve has the slope −steepness, and its curvature needs no second derivative.
        var norms = path.NormsAt(epsilon);
        var residual = path.ResidualAt(epsilon);
        var steepness = residual.Squared / (epsilon * norms.Solution);
        var speed = residual.Slope / (2 * residual.Squared);
        var stretch = 1 + (steepness * steepness);
        return steepness * ((2 * speed * (1 + steepness)) - 1) / (speed * stretch * Math.Sqrt(stretch));
    }

    protected override bool IsReal(ReadOnlySpan<double> values, int index) => values[index] < 0 && RisesOnBothSides(values, index);
}
