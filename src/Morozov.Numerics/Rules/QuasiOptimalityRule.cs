namespace Morozov.Numerics.Rules;

/// <summary>The least ‖ε du/dε‖: where the solution changes least with ε.</summary>
internal sealed class QuasiOptimalityRule : OptimumRule
{
    protected override double Objective(ITikhonovPath path, double epsilon) => path.NormsAt(epsilon).Velocity;

    protected override bool IsReal(ReadOnlySpan<double> values, int index) => RisesOnBothSides(values, index);
}
