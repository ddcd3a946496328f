using Morozov.Numerics;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <param name="Series">The other axes that vary, as they appear in a legend.</param>
internal sealed record SweepPoint(AxisValue X, string Series, Statistic Statistic);

/// <summary>One column's statistics along one axis.</summary>
/// <param name="Unsolved">Realisations that are in no statistic.</param>
/// <param name="OffAxis">Groups that the axis has no effect on, and so no place for.</param>
internal sealed record Sweep(string Study, StudyAxis Axis, Quantity Quantity, IReadOnlyList<SweepPoint> Points, long Unsolved, int OffAxis)
{
    /// <summary>Whether the statistics are over frames, and not over draws of noise.</summary>
    public bool OverFrames { get; init; }

    /// <summary>Realisations that are in the statistics with a warning.</summary>
    public long Warnings { get; init; }

    /// <summary>For the legend.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static async Task<Sweep> ReadAsync(
        IStudyCatalog catalog, string name, PlotRequest request, Action<string> notify, CancellationToken cancellation)
    {
        var study = await catalog.GetAsync(name, cancellation);
        var query = new AggregationRequest { Columns = [request.Y ?? "epsilon"], Where = request.Choice.Where };

        // The axis is chosen among those that the filters leave varying.
        var all = request.X is null ? await catalog.AggregateAsync(name, query, cancellation) : null;
        var x = all?.By[DefaultAxis(all, request.By ?? [])].Name ?? request.X!;
        bool IsX(string other) => other == x || study.Axes.Any(axis => axis.Name == other && axis.Key == x);
        var others = (request.By ?? study.Axes.Select(axis => axis.Name)).Where(other => !IsX(other));
        var (table, notes) = await Caveats.ReadAsync(catalog, study, query with { By = [x, .. others] }, notify, cancellation);
        return From(table, 0) with { Notes = notes };
    }

    /// <summary>The first of the aggregation's columns that has any value, against the axis at an index.</summary>
    public static Sweep From(Aggregation aggregation, int axis)
    {
        var rows = aggregation.Rows;
        var column = Enumerable.Range(0, aggregation.Columns.Count)
            .FirstOrDefault(index => rows.Any(row => row.Statistics[index].Count > 0));
        var varying = Enumerable.Range(0, aggregation.By.Count).Where(index => index != axis && Values(aggregation, index) > 1).ToList();

        string SeriesOf(AggregationRow row)
        {
            var axes = varying.ConvertAll(index => aggregation.By[index]);
            var place = Places.Scenario(axes, varying.Select(index => row.Key[index]));
            return place != "" ? place : string.Join(", ", axes.Select(other => $"no {other.Name}"));
        }

        var points = new List<SweepPoint>();
        foreach (var row in rows)
        {
            if (row.Key[axis] is { } value && row.Statistics[column].Count > 0)
                points.Add(new SweepPoint(value, SeriesOf(row), row.Statistics[column]));
        }

        if (points.Count == 0)
        {
            throw new InputException(
                $"There is nothing to plot: no solved realisation has both {aggregation.Columns[column]} and {aggregation.By[axis].Name}. "
                + "`morozov table` shows what is stored.");
        }

        return new Sweep(
            aggregation.Study, aggregation.By[axis], aggregation.Quantities[column], points,
            SummaryGrid.Unsolved(aggregation), rows.Count(row => row.Key[axis] is null))
        {
            OverFrames = aggregation.OverFrames,
            Warnings = rows.Sum(row => row.Warnings),
        };
    }

    /// <summary>One that every scenario has; then numeric before named; then the most values, which leave the fewest series.</summary>
    public static int DefaultAxis(Aggregation aggregation, IReadOnlyList<string> series)
    {
        var candidates = aggregation.By.Index().Where(axis => !series.Contains(axis.Item.Name) && !series.Contains(axis.Item.Key)).ToList();
        if (candidates.Count == 0)
            throw new InputException("The study has no axis left to plot along. Try --x replicate, or --kind discrepancy.");

        return candidates
            .Select(axis => (axis.Index, axis.Item.IsNumeric, Values: Values(aggregation, axis.Index)))
            .MaxBy(axis => (axis.Values > 1, aggregation.Rows.All(row => row.Key[axis.Index] is not null), axis.IsNumeric, axis.Values))
            .Index;
    }

    public static int Values(Aggregation aggregation, int axis) => aggregation.Rows.Select(row => row.Key[axis]).Distinct().Count();
}
