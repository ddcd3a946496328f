using MathNet.Numerics.Statistics;
using Morozov.Studies.Formulations;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>Remarks on values that lie far from 0, as temperatures in kelvin do, where the study treats 0 as special.</summary>
internal static class OffsetCheck
{
    /// <summary>The paper's own solutions have a mean of up to four times their deviation.</summary>
    private const double SuspectRatio = 5;

    public static void Remark(Scenario scenario, double[] values, CheckContext context, IFormulationChecks own)
    {
        var (mean, spread) = (values.Mean(), values.PopulationStandardDeviation());
        if (!(Math.Abs(mean) > SuspectRatio * spread))
            return;
        var finding = $"The values lie near {mean:G3}, far from 0 beside their variation";
        own.RemarkOnOffset(finding);
        if (new[] { DataKeys.NoiseLevel, DataKeys.Level }.FirstOrDefault(scenario.Has) is { } level
            && scenario.Get(level) is > 0 and var share)
        {
            context.Remark("offsets", $"{finding}, and {level.Key} is a share of the whole value, so it means an error of about "
                + $"{share * Math.Abs(mean):G2} in each reading. To state that error itself, use {level.Section}.sigma.", level);
        }
    }
}
