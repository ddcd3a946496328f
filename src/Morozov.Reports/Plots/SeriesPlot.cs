using Morozov.Numerics;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>Figures of one scenario: its probes over time, frames or another probe, or any quantity over its replicates.</summary>
public static class SeriesPlot
{
    private const int MostPanels = 8;
    private const int MostReplicates = 20_000;

    private static readonly string[] Particulars = ["replicate", "frame", "status", "warning"];

    /// <summary>A panel for each probe, since their units differ.</summary>
    /// <param name="title">Replaces the heading; empty for none.</param>
    public static async Task<Figure> ProbesAsync(
        IStudyCatalog catalog, string name, ProbeChoice choice, string? title, Action<string> notify, CancellationToken cancellation)
    {
        var (contents, against) = await choice.ReadAsync(catalog, name, cancellation);
        var chosen = await choice.Realisation.ResolveAsync(catalog, name, notify, cancellation);
        if (contents.InTime && contents.Probes.Where(probe => probe.IsNumber).ToList() is [_, ..] numbers)
        {
            notify($"Not drawn, as each has one value: {string.Join(", ", numbers.Select(probe => probe.Name))}.");
            contents = contents with { Probes = [.. contents.Probes.Except(numbers)] };
        }

        if (contents.Probes.Count > MostPanels)
            notify($"Drawing the first {MostPanels} of {contents.Probes.Count} probes. Choose others with `morozov probes --probe`.");

        var probes = contents.Probes.Take(MostPanels).ToList();
        var overTime = contents.InTime
            ? await OverTimeAsync(catalog, chosen, contents with { Probes = probes }, against, notify, cancellation)
            : null;
        var isOne = overTime is not null || choice.Realisation.NamesReplicate;
        var charts = overTime ?? [];
        foreach (var probe in overTime is null ? probes : [])
        {
            var where = isOne ? chosen.Filters : Scope(chosen, choice.Realisation);
            charts.AddRange(await OverReplicatesAsync(catalog, chosen, where, QuantityOf(probe), probe, against, cancellation));
        }

        var panels = charts.Select(chart => new ChartPanel(chart, 640, charts.Count == 1 ? 360 : 220));
        IPanel[][] rows = [.. panels.Select(panel => new IPanel[] { panel, panel.Legend })];
        return Sheet.Titled(isOne ? chosen.Heading : chosen.ScenarioHeading, title, rows).Named(chosen.FileSuffix("probes", isOne));
    }

    internal static async Task<(Chart, string[], string)> QuantityAsync(
        IStudyCatalog catalog, string name, PlotRequest request, Action<string> notify, CancellationToken cancellation)
    {
        if (request.By is not null || request.Band is not null || request.Choice.NamesReplicate)
            throw new InputException(
                "A plot over frames or replicates has a point for each. Leave out --by, --band, --replicate and --frame.");

        var contents = await catalog.GetContentsAsync(name, cancellation);
        var chosen = await request.Choice.ResolveAsync(catalog, name, notify, cancellation);
        var scope = Scope(chosen, request.Choice);
        var query = new AggregationRequest { Columns = [request.Y ?? contents.Quantities[0].Name], Where = scope };
        var quantity = (await catalog.AggregateAsync(name, query, cancellation)).Quantities[0];
        var probe =
            contents.Probes.FirstOrDefault(probe => (probe.IsNumber || !contents.InTime) && probe.Columns["value"] == quantity.Name);
        var chart = (await OverReplicatesAsync(catalog, chosen, scope, quantity, probe, null, cancellation))[0];
        List<double> values = [.. chart.Curves.SelectMany(curve => curve.Points).Select(point => point.Y)];
        var y = chart.Y with { IsLog = quantity.Probe is null && SweepChart.IsWide(values) };
        return (chart with { Y = y }, chosen.ScenarioHeading, chosen.FileSuffix("sweep", isOne: false));
    }

    private static string[] ColumnsOf(StudyProbe probe) => [probe.Columns["value"], probe.Columns["sd"], probe.Columns["exact"]];

    private static Quantity QuantityOf(StudyProbe probe) => new(probe.Columns["value"], probe.Name) { Unit = probe.Unit };

    private static ChartAxis AxisOf(StudyProbe probe) => new(TitleOf(QuantityOf(probe)));

    private static string TitleOf(Quantity quantity) => RichText.Plain(quantity.Label, 44).In(quantity.Unit);

    private static string[] Scope(ChosenRealisation chosen, RealisationChoice choice) =>
        [.. choice.Where, $"scenario={chosen.Scenario.Id}"];

    /// <summary>Null for a steady scenario of a study that has both kinds.</summary>
    private static async Task<List<Chart>?> OverTimeAsync(
        IStudyCatalog catalog, ChosenRealisation chosen, StudyContents contents, StudyProbe? against, Action<string> notify,
        CancellationToken cancellation)
    {
        const int Probe = 3, Time = 4, Value = 5, Sd = 6, Exact = 7;
        var outcome = await StoredCurves.ReadAsync(catalog, chosen, cancellation);
        var probes = contents.Probes.ToDictionary(probe => probe.Name);
        var request = new ProbesRequest { Where = chosen.Filters, Probes = [.. probes.Keys], Against = against?.Name };
        await using var stream = await catalog.ReadProbesAsync(chosen.Study.Name, request, cancellation);
        var rows = await stream.Rows.ToListAsync(cancellation);
        if (rows.Exists(row => row[Time] is null))
            return null;
        if (rows.TrueForAll(row => row[Value] is null))
            throw new InputException($"That realisation has no solution: its status is {outcome.Status}. {outcome.Message}".TrimEnd());
        outcome.Tell(notify);

        string[] notes = outcome.Status != SummaryGrid.Solved ? [outcome.Status] : outcome.Warning is not null ? ["has a warning"] : [];
        var names = stream.Columns.Select(column => column.Name).ToList();
        var (axis, across, exactAcross) = against is null
            ? (new ChartAxis("time t".In(contents.Units.Time)) { Padding = 0 }, Time, Time)
            : (AxisOf(against), names.IndexOf("against_value"), names.IndexOf("against_exact"));
        SeriesPoint PointOf(object?[] row) =>
            new((double?)row[across] ?? double.NaN, (double?)row[Value], (double?)row[Sd], (double?)row[Exact])
            {
                ExactX = (double?)row[exactAcross],
            };
        return
        [
            .. from row in rows
               group PointOf(row) by $"{row[Probe]}" into probe
               let title = AxisOf(probes[probe.Key]).Title
               from chart in SeriesChart.WithCloseUp(axis, title, [.. probe], isJoined: true, mayTurn: against is not null)
               select chart with { Notes = [.. chart.Notes, .. notes] },
        ];
    }

    /// <param name="probe">The one whose value the quantity is, if it has a band.</param>
    private static async Task<Chart[]> OverReplicatesAsync(
        IStudyCatalog catalog, ChosenRealisation chosen, string[] where, Quantity quantity, StudyProbe? probe, StudyProbe? against,
        CancellationToken cancellation)
    {
        string[] columns = probe is null ? [quantity.Name] : ColumnsOf(probe);
        string[] across = against is null ? [] : ColumnsOf(against);
        List<string> wanted = [.. columns.Concat(across).Distinct()];
        var request = new ResultsRequest { Where = where, Columns = [.. Particulars, .. wanted], Limit = MostReplicates + 1 };
        await using var stream = await catalog.ReadResultsAsync(chosen.Study.Name, request, cancellation);
        var rows = await stream.Rows.ToListAsync(cancellation);
        if (rows.Count > MostReplicates)
            throw new InputException($"At most {NumberText.Whole(MostReplicates)} replicates are drawn. Try --where 'replicate<100'.");

        double? Cell(object?[] row, string? column) => row.ElementAtOrDefault(column is null ? -1 : 4 + wanted.IndexOf(column)) switch
        {
            double number => number,
            long whole => whole,
            _ => null,
        };
        double? Found(object?[] row) => Equals(row[2], SummaryGrid.Solved) ? Cell(row, columns[0]) : null;

        // A dot with no bar would pass for exact.
        bool IsUntold(object?[] row) => probe is { IsNumber: true } && Found(row) is not null && Cell(row, columns[1]) is null;
        double? Solved(object?[] row) => IsUntold(row) ? null : Found(row);
        if (rows.TrueForAll(row => Found(row) is null))
            throw new InputException(
                $"There is nothing to plot: no solved realisation has {columns[0]}. `morozov table` shows what is stored.");

        var (axis, places) = SeriesChart.Along(rows.ConvertAll(row => ((long)row[0]!, row[1] as string)));
        var (sd, exact) = (columns.ElementAtOrDefault(1), columns.ElementAtOrDefault(2));
        var points = rows.Select((row, i) => new SeriesPoint(places[i], Solved(row), Cell(row, sd), Cell(row, exact), row[3] is not null));
        if (against is not null)
            points = points.Zip(rows, (point, row) => point with { X = Cell(row, across[0]) ?? double.NaN, ExactX = Cell(row, across[2]) });
        var isJoined = rows.Count > 1 && rows.Exists(row => row[1] is not null);
        string[] notes = rows.Count(IsUntold) is > 0 and var untold ? [$"the readings cannot tell {untold}"] : [];
        var x = against is null ? axis : AxisOf(against);
        return Array.ConvertAll(
            SeriesChart.WithCloseUp(x, TitleOf(quantity), [.. points], isJoined, against is not null),
            chart => chart with { Notes = [.. chart.Notes, .. notes] });
    }
}
