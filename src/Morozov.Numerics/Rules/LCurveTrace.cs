using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>The L-curve of any path, with the choice of every rule that applies.</summary>
internal static class LCurveTrace
{
    /// <param name="path">One that holds its data.</param>
    /// <param name="options">The ε of the curve, and what the rules need.</param>
    /// <param name="noise">What is known of the noise.</param>
    /// <param name="hasTruth">Whether the path knows its error.</param>
    public static LCurve Of(ITikhonovPath path, SolveOptions options, NoiseAmplitude noise, bool hasTruth)
    {
        var choices = new List<RuleChoice>();
        foreach (var own in Enum.GetValues<RuleKind>().Select(kind => options with { Rule = kind }))
        {
            if (own.Lacks(hasTruth, hasDelta: noise.Delta is not null, hasEvidence: path.Traits.Evidence is not null) is null
                && ChoiceOf(own.CreateRule(), path, noise) is { } epsilon)
                choices.Add(new RuleChoice(own.Rule, epsilon, Discrepancy(epsilon), Norm(epsilon)));
        }

        return new LCurve([.. options.Curve], Trace(Discrepancy), Trace(Norm), choices);

        double[] Trace(Func<double, double> value) =>
            [.. options.Curve.Select(epsilon => epsilon < path.Traits.CurveEnd ? double.NaN : value(epsilon))];
        double Discrepancy(double epsilon) => path.Traits.Unit * Math.Sqrt(path.ResidualAt(epsilon).Squared);
        double Norm(double epsilon) => Math.Sqrt(path.NormsAt(epsilon).Solution);
    }

    private static double? ChoiceOf(IRule rule, ITikhonovPath path, NoiseAmplitude noise)
    {
        try
        {
            return rule.Choose(path, noise).Epsilon;
        }
        catch (OutOfReachException)
        {
            return null;
        }
    }
}
