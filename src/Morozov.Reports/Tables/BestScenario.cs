using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>A ranking in words.</summary>
internal static class BestScenario
{
    private const int NamedTies = 3;

    /// <summary>None if there is nothing to choose between.</summary>
    public static List<string> Sentences(Ranking ranking, bool hasFrames)
    {
        if (ranking is not { Quantity: { } quantity, Best: { } best, Compared: > 1 })
            return [];

        string Place(RankedScenario ranked) => Places.Scenario(ranking.Axes, ranked.Scenario.Coordinates);
        string Rival(RankedScenario tie) => Place(tie) + (tie.Warnings > 0 ? $" ({NumberText.Count(tie.Warnings, "warning")})" : "");
        var noun = Places.Noun(hasFrames);
        var over = best.Count < best.Stored ? $" over the {best.Count} of its {best.Stored} {noun}s that were solved" : "";
        var doubt = best.Warnings > 0 ? $", and {NumberText.Count(best.Warnings, "warning")}" : "";
        var verdict = $"{(ranking.Missing > 0 ? "Leading so far" : "Best")}: {Place(best)}, "
            + $"with a {(best.Count > 1 ? "mean " : "")}{quantity.Label} of {NumberText.Rounded(best.Mean).With(quantity.Unit)}";
        var more = ranking.TieCount > NamedTies ? $"; and {NumberText.Whole(ranking.TieCount.Value - NamedTies)} more" : "";
        string[] ties = ranking.TieCount switch
        {
            _ when ranking.Missing > 0 =>
                [$"None can be named the best with {NumberText.Count(ranking.Missing, "realisation")} still missing."],
            null => hasFrames ? [] : ["With one replicate, there is no telling whether its lead is chance."],
            0 => ["The replicates tell it from each of the others."],
            _ => [$"The replicates cannot tell it from: {string.Join("; ", ranking.Ties.Take(NamedTies).Select(Rival))}{more}."],
        };
        List<string> sentences = [$"{verdict}{over}{doubt}.", .. ties];
        if (ranking.LeftOut > 0)
            sentences.Add($"Left out, with too few values: {NumberText.Count(ranking.LeftOut, "scenario")}.");
        if (ranking.PoolsSeeds)
            sentences.Add("Seeds are pooled as further replicates.");
        return sentences;
    }
}
