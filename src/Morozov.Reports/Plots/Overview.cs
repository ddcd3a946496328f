using Morozov.Numerics;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>Pictures of a quantity over many axes at once.</summary>
internal static class Overview
{
    private const int MostTiles = 10_000;
    private const int MostLines = 2000;

    /// <param name="fallback">The column to show if the request names none.</param>
    public static async Task<IPanel[][]> RowsAsync(
        IStudyCatalog catalog, string name, PlotRequest request, string fallback, Action<string> notify, CancellationToken cancellation)
    {
        var study = await catalog.GetAsync(name, cancellation);
        if (request.Kind == PlotKind.Importance)
        {
            var importance = await Importance.ReadAsync(catalog, name, request.Y ?? fallback, request.Choice.Where, cancellation);
            var unsure = Caveats.TellOfDoubts(importance.Unsolved, importance.Warnings, notify);
            return Noted(Shares(importance), [.. Caveats.Unfinished(study), .. unsure]);
        }

        // On a heat map the vertical is an axis, so it is natural to name one with --y.
        if (request is { Kind: PlotKind.HeatMap, By: null, Y: { } y } && study.Axes.Any(axis => axis.Name == y || axis.Key == y))
            request = request with { Y = null, By = [y] };

        var query = new AggregationRequest { Columns = [request.Y ?? fallback], Where = request.Choice.Where };
        var by = request.Kind == PlotKind.HeatMap ? await TwoAxesAsync(catalog, name, request, query, cancellation) : request.By;
        var (table, notes) = await Caveats.ReadAsync(catalog, study, query with { By = by }, notify, cancellation);
        var doubts = Caveats.TellOfDoubts(SummaryGrid.Unsolved(table), table.Rows.Sum(row => row.Warnings), notify);
        var rows = table.Rows.Where(row => row.Statistics[0].Count > 0).ToList();
        if (rows.Count == 0)
            throw new InputException($"There is nothing to plot: no solved realisation has {table.Columns[0]}.");
        return Noted(request.Kind == PlotKind.HeatMap ? HeatMap(table, rows) : Parallel(table, rows, notify), [.. notes, .. doubts]);
    }

    public static BarPanel Shares(Importance importance) => new(
        $"share of the variance of {SweepChart.Title(importance.Quantity.Label)}",
        [
            .. importance.Shares.Select(axis => new Bar(RichText.Plain(string.Join(" + ", axis.Axes), 50), axis.Share, Style.Category(0))),
            new Bar("interactions", importance.Interactions, Style.Category(4)),
            new Bar(importance.OverFrames ? "between frames" : "replicates' noise", importance.Replicates, Style.Category(8)),
        ]);

    public static HeatMapPanel HeatMap(Aggregation table, List<AggregationRow> rows)
    {
        if (table.By.Count != 2)
            throw new InputException("A heat map needs two different axes: --x for the horizontal one, and --by for the vertical.");
        if (rows.Count > MostTiles)
            throw new InputException($"A heat map holds at most {NumberText.Whole(MostTiles)} values. Leave some out with --where.");

        var isGrid = (long)Sweep.Values(table, 0) * Sweep.Values(table, 1) < 3L * table.Rows.Count;
        var (across, up) = (ScaleOf(table, 0, isGrid), ScaleOf(table, 1, isGrid));
        var tiles = rows.Select(row => new Tile(across.PlaceOf(row.Key[0]), up.PlaceOf(row.Key[1]), row.Statistics[0].Mean ?? 0));
        return new HeatMapPanel(across.Scale, up.Scale, Shades(table, rows), [.. tiles]);
    }

    public static ParallelPanel Parallel(Aggregation table, List<AggregationRow> rows, Action<string> notify)
    {
        var varying = Enumerable.Range(0, table.By.Count).Where(axis => Sweep.Values(table, axis) > 1).ToList();
        if (varying.Count == 0)
            throw new InputException("A parallel plot needs an axis that varies, and none is left. Try --kind discrepancy.");

        var (scales, shades) = (varying.ConvertAll(axis => ScaleOf(table, axis, isGrid: false)), Shades(table, rows));
        var ordered = rows.OrderBy(row => row.Statistics[0].Mean).ToList();
        if (ordered.Count > MostLines)
        {
            notify($"Drawing {NumberText.Whole(MostLines)} of {NumberText.Whole(rows.Count)} scenarios, evenly spread in rank.");
            ordered = [.. Enumerable.Range(0, MostLines).Select(i => ordered[(int)((long)i * (rows.Count - 1) / (MostLines - 1))])];
        }

        var lines = ordered.Select(row => new Strand(
            [.. varying.Zip(scales, (axis, scale) => scale.PlaceOf(row.Key[axis]))], row.Statistics[0].Mean ?? 0));
        return new ParallelPanel(scales.ConvertAll(scale => scale.Scale), shades, [.. lines]);
    }

    private static IPanel[][] Noted(IPanel panel, string[] notes) =>
        notes.Length == 0 ? [[panel]] : [[panel], [new LegendPanel([.. notes.Select(LegendEntry.Note)], 0)]];

    private static async Task<string[]> TwoAxesAsync(
        IStudyCatalog catalog, string name, PlotRequest request, AggregationRequest query, CancellationToken cancellation)
    {
        var all = await catalog.AggregateAsync(name, query, cancellation);
        string[] given = [.. request.By ?? []];
        var free = all.By.Index()
            .Where(axis => !given.Append(request.X).Any(taken => taken == axis.Item.Name || taken == axis.Item.Key))
            .Select(axis => (axis.Item.Name, Values: Sweep.Values(all, axis.Index)))
            .Where(axis => axis.Values > 1).OrderByDescending(axis => axis.Values).Select(axis => axis.Name);
        var rest = new Queue<string>(free);
        string Next() => rest.TryDequeue(out var axis)
            ? axis
            : throw new InputException("A heat map needs two axes that vary, and this study has fewer left. Try --kind sweep.");

        return [request.X ?? Next(), .. given.Length > 0 ? given : [Next()]];
    }

    private static ValueScale Shades(Aggregation table, List<AggregationRow> rows) =>
        ValueScale.Of(
            SweepChart.Title(table.Quantities[0].Label.In(table.Quantities[0].Unit)), rows.ConvertAll(row => row.Statistics[0].Mean ?? 0));

    /// <summary>A few values, or those of a grid, stand side by side under their labels. A sample's stand at their numbers.</summary>
    private static (PlaceScale Scale, Func<AxisValue?, double> PlaceOf) ScaleOf(Aggregation table, int axis, bool isGrid)
    {
        const int FewValues = 12;
        var title = SweepChart.Title(Vocabulary.LabelOf(table.By[axis]));
        var values = table.Rows.Select(row => row.Key[axis]).Distinct().OrderBy(value => value?.Number).ToList();
        if (values.Count > FewValues && !isGrid && values.TrueForAll(value => value?.Number is not null))
        {
            var numbers = ValueScale.Of(title, values.ConvertAll(value => value?.Number ?? 0));
            return (new PlaceScale(title, numbers.Ticks, Cells: 0), value => numbers.PlaceOf(value?.Number ?? 0));
        }

        var places = values.Index()
            .ToDictionary(entry => (entry.Item?.Label, entry.Item?.Number), entry => (entry.Index + 0.5) / values.Count);
        double PlaceOf(AxisValue? value) => places[(value?.Label, value?.Number)];
        var ticks = values.Select(value => new Tick(PlaceOf(value), RichText.Plain(value?.Label ?? SummaryGrid.Missing, 22)));
        return (new PlaceScale(title, [.. ticks], values.Count), PlaceOf);
    }
}
