using Morozov.Studies.Catalog;

namespace Morozov.Studies.Steering;

/// <summary>A scenario that a search has proposed.</summary>
/// <param name="Search">Counted from 0, like <paramref name="Number"/> within it.</param>
/// <param name="Point">Its share of the way along each range.</param>
/// <param name="Scenario">Its id. Trials may share one, where a range has no effect on it.</param>
public sealed record Trial(int Search, int Number, int Batch, double[] Point, string Scenario, int Replicates)
{
    public TrialState State { get; init; }

    public double? Mean { get; init; }

    public double? HalfWidth { get; init; }
}

/// <summary>A scenario's value in each replicate, or NaN.</summary>
/// <param name="Searched">Of the quantity that is searched.</param>
/// <param name="Watched">Of the one that is to be precise.</param>
public sealed record Draws(double[] Searched, double[] Watched);

/// <summary>What a study wants next, once all that it wanted is stored. It follows from those results and the study file alone.</summary>
/// <param name="Replicates">By the id of each scenario that is new, or is to have another number of them.</param>
/// <param name="Ahead">The realisations that later steps are expected to add; 0 if this is the last, and else at least 1.</param>
public sealed record NextStep(IReadOnlyDictionary<string, int> Replicates, long Ahead)
{
    /// <summary>The scenarios of the new trials.</summary>
    public IReadOnlyList<StudyPoint> Points { get; init; } = [];

    /// <summary>Those that are new or have changed.</summary>
    public IReadOnlyList<Trial> Trials { get; init; } = [];

    public string? Shortfall { get; init; }

    /// <summary>The next step of a study that has no search.</summary>
    public static NextStep Toward(
        Precision until, string quantity, int atMost, IReadOnlyList<(string Scenario, int Replicates, Tally Tally)> scenarios)
    {
        var more = scenarios.Select(one => (one.Scenario, Had: one.Replicates, Wanted: one.Tally.Wanted(until, one.Replicates, atMost)))
            .Where(one => one.Wanted > one.Had).ToDictionary(one => one.Scenario, one => one.Wanted);
        var tallies = scenarios.Select(one => one.Tally);
        return more.Count > 0
            ? new NextStep(more, Ahead: 1)
            : new NextStep(more, Ahead: 0) { Shortfall = Imprecision(until, quantity, atMost, tallies, "scenario") };
    }

    internal static string? Imprecision(Precision until, string quantity, int atMost, IEnumerable<Tally> tallies, string noun)
    {
        var wide = tallies.Where(tally => tally.Count > 0 && !tally.Meets(until)).ToList();
        if (wide.Count == 0)
            return null;
        static string Percent(double share) => $"{Numbers.Format(Numbers.Round(100 * share, 3))}%";
        var widest = wide.Max(tally => (tally.HalfWidth ?? double.PositiveInfinity) / Math.Abs(tally.Mean));
        var extent = double.IsFinite(widest) ? $", and up to ± {Percent(widest)}" : "";
        return $"After {Wording.Count(atMost, "replicate")}, the 95% interval of {quantity} is wider than ± {Percent(until.Share)} in "
            + $"{Wording.Count(wide.Count, noun)}{extent}. Raise at_most, or until.";
    }
}
