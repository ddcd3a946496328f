using Morozov.Reports.Drawing;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>What a figure of means must say of itself, since it is passed on without the page or the terminal that it came from.</summary>
internal static class Caveats
{
    /// <summary>Reads the means of one column. Those that differ only by rounding are made equal, so that no scale magnifies it.</summary>
    /// <returns>With the lines for the figure's legend.</returns>
    public static async Task<(Aggregation Table, string[] Notes)> ReadAsync(
        IStudyCatalog catalog, StudyStatus study, AggregationRequest query, Action<string> notify, CancellationToken cancellation)
    {
        var table = await catalog.AggregateAsync(study.Name, query, cancellation);
        List<string> notes = [];
        if (await PooledAsync(catalog, study, query, table, cancellation) is [_, ..] pooled)
        {
            notify($"Pooled over {Escape.Terminal(string.Join(", ", pooled))}. Hold an axis at one value with --where.");
            notes.Add(RichText.Plain($"pooled over {string.Join(", ", pooled.Select(Vocabulary.LabelOf))}", 90));
        }

        if (table.IsLevel[0])
        {
            notify($"The mean of {Escape.Terminal(table.Columns[0])} is the same everywhere, up to rounding.");
            notes.Add("the same everywhere, up to rounding");
            table = Levelled(table);
        }

        return (table, [.. notes, .. Unfinished(study)]);
    }

    public static string[] Unfinished(StudyStatus study) =>
        study.Done < study.Total ? [$"unfinished: {NumberText.Whole(study.Done)} of {NumberText.Whole(study.Total)} stored"] : [];

    /// <summary>Also returns the counts in brief, for the legend.</summary>
    public static string[] TellOfDoubts(long unsolved, long warnings, Action<string> notify)
    {
        if (unsolved > 0)
            notify($"Left out of the means: {NumberText.Count(unsolved, "unsolved realisation")}. `morozov table` counts them.");
        if (warnings > 0)
            notify($"In the means, but doubtful: {NumberText.Count(warnings, "realisation")} with a warning. `morozov table` counts them.");
        return
        [
            .. unsolved > 0 ? [$"{NumberText.Whole(unsolved)} unsolved, left out"] : Array.Empty<string>(),
            .. warnings > 0 ? [$"{NumberText.Whole(warnings)} with a warning, included"] : Array.Empty<string>(),
        ];
    }

    /// <summary>The axes that vary within the table's groups. One that a filter holds, or that is zipped to theirs, does not.</summary>
    private static async Task<List<string>> PooledAsync(
        IStudyCatalog catalog, StudyStatus study, AggregationRequest query, Aggregation table, CancellationToken cancellation)
    {
        List<string> by = [.. table.By.Select(axis => axis.Name)];
        List<string> pooled = [];
        foreach (var axis in study.Axes.Select(axis => axis.Name).Except(by))
        {
            var finer = await catalog.AggregateAsync(study.Name, query with { By = [.. by, axis], Limit = 1 }, cancellation);
            if (finer.TotalRows > table.TotalRows)
                pooled.Add(axis);
        }

        return pooled;
    }

    private static Aggregation Levelled(Aggregation table)
    {
        var common = table.Rows.Select(row => row.Statistics[0].Mean).OfType<double>().First();
        var level = Math.Abs(common) <= Resolution.Of(table.Columns[0], common) ? 0 : common;
        Statistic Moved(Statistic old) => old.StandardDeviation > Resolution.Of(table.Columns[0], common)
            ? old with { Mean = level }
            : new Statistic(old.Count, old.Count > 0 ? level : null, null, null, null);
        return table with { Rows = [.. table.Rows.Select(row => row with { Statistics = [Moved(row.Statistics[0])] })] };
    }
}
