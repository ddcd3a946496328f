namespace Morozov.Numerics.Rules;

/// <summary>The least error: the yardstick for the other rules.</summary>
internal sealed class OracleRule : OptimumRule
{
    protected override double Objective(ITikhonovPath path, double epsilon) => path.NormsAt(epsilon).Error;

    protected override bool IsReal(ReadOnlySpan<double> values, int index) => IsBelowBothEnds(values, index);
}
