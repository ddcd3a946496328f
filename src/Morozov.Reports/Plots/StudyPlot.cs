using Morozov.Numerics;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Searches;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Plots;

/// <summary>Charts of what a study has stored.</summary>
public static class StudyPlot
{
    /// <param name="notify">Hears of the choices that were made for the user.</param>
    public static async Task<Figure> DrawAsync(
        IStudyCatalog catalog, string name, PlotRequest request, Recomputation solver, Action<string> notify,
        CancellationToken cancellation)
    {
        var contents = await catalog.GetContentsAsync(name, cancellation);
        var scenarios = new ScenariosRequest { Where = request.Choice.Where, Limit = 2 };
        var isOne = request.Choice.Scenario is not null || (await catalog.ListScenariosAsync(name, scenarios, cancellation)).Count == 1;
        var isPlainSearch = request is { Kind: null, HasSweepOptions: false, NamesProbes: false, NamesRealisation: false } && !isOne
            && (await catalog.GetAsync(name, cancellation)).Goal?.Search is not null;
        var kind = isPlainSearch ? PlotKind.History : request.Kind ?? DefaultKind(request, contents, isOne);
        var isSeries = kind == PlotKind.Sweep
            && (request.X is "frame" or "replicate" || (request.X is null && isOne && contents.HasFrames));
        Check(request, kind, isSeries);
        if (kind == PlotKind.Probes)
        {
            var choice = new ProbeChoice(request.Choice, request.Probes) { Against = request.Against };
            return await SeriesPlot.ProbesAsync(catalog, name, choice, request.Title, notify, cancellation);
        }

        string[] heading = [RichText.Plain(name, 60), RichText.Plain(Places.Filters(request.Choice.Where), 120)];
        if (kind is PlotKind.HeatMap or PlotKind.Parallel or PlotKind.Importance)
        {
            var column = contents.Quantities[0].Name;
            return Sheet.Titled(heading, request.Title, await Overview.RowsAsync(catalog, name, request, column, notify, cancellation))
                .Named(kind.ToName());
        }

        var (history, below) = kind == PlotKind.History
            ? await HistoryFigure.ReadAsync(catalog, name, request.Choice.Where, notify, cancellation)
            : (null, []);
        var (chart, lines, suffix) = history is not null ? (history, heading, kind.ToName())
            : isSeries ? await SeriesPlot.QuantityAsync(catalog, name, request, notify, cancellation)
            : kind == PlotKind.Sweep ? (await SweepAsync(catalog, name, request, contents, notify, cancellation), heading, kind.ToName())
            : await CurveAsync(catalog, name, request, contents, solver, notify, cancellation);
        var points = chart.Curves.SelectMany(curve => curve.Points).ToList();
        var panel = new ChartPanel(chart with
        {
            X = Rescaled(chart.X, request.XScale, points.Select(point => point.X), "--x-scale"),
            Y = Rescaled(chart.Y, request.YScale, points.Select(point => point.Y), "--y-scale"),
        });
        return Sheet.Titled(lines, request.Title, [[panel, panel.Legend], .. below]).Named(suffix);
    }

    /// <summary>For one scenario, what its user came for: the error against measured truth, else the probes, else the curve.</summary>
    private static PlotKind DefaultKind(PlotRequest request, StudyContents contents, bool isOne)
    {
        if (request.NamesProbes)
            return PlotKind.Probes;
        if (request.HasSweepOptions || !(isOne || request.NamesRealisation))
            return PlotKind.Sweep;

        var overFrames = contents.HasFrames && !request.Choice.NamesReplicate;
        return overFrames && contents.Verdict is { Probe: null } ? PlotKind.Sweep
            : contents.Probes.Any(probe => overFrames || contents.InTime || probe.IsNumber) ? PlotKind.Probes
            : PlotKind.Discrepancy;
    }

    /// <summary>Refuses a flag that would have no effect.</summary>
    private static void Check(PlotRequest request, PlotKind kind, bool isSeries)
    {
        var isOverview = kind is PlotKind.HeatMap or PlotKind.Parallel or PlotKind.Importance;
        if (request.NamesRealisation && (isOverview || kind == PlotKind.History || (kind == PlotKind.Sweep && !isSeries)))
        {
            throw new InputException(
                $"--scenario, --replicate and --frame choose one realisation, but --kind {kind.ToName()} shows many. "
                + "Filter it with --where.");
        }

        if (request.HasSweepOptions && !isOverview && kind != PlotKind.Sweep)
            throw new InputException($"--x, --y, --by and --band belong to --kind sweep. Leave them out of --kind {kind.ToName()}.");

        (string Flag, bool IsIdle)[] flags =
        [
            ("--probe", kind != PlotKind.Probes && request.Probes is not null),
            ("--against", kind != PlotKind.Probes && request.Against is not null),
            ("--band", isOverview && request.Band is not null),
            ("--x", kind is PlotKind.Parallel or PlotKind.Importance && request.X is not null),
            ("--by", kind is PlotKind.Importance && request.By is not null),
            ("--x-scale", (isOverview || kind == PlotKind.Probes) && request.XScale is not null),
            ("--y-scale", (isOverview || kind == PlotKind.Probes) && request.YScale is not null),
        ];
        if (Array.Find(flags, flag => flag.IsIdle).Flag is { } idle)
            throw new InputException($"{idle} has no meaning for --kind {kind.ToName()}. Leave it out.");
    }

    private static async Task<Chart> SweepAsync(
        IStudyCatalog catalog, string name, PlotRequest request, StudyContents contents, Action<string> notify,
        CancellationToken cancellation)
    {
        if (contents.HasFrames && request.Band == BandKind.Interval)
            throw new InputException("Frames are not draws of noise, so their mean has no 95% interval. Use --band sd or none.");

        request = request with { Y = request.Y ?? contents.Quantities[0].Name };
        var sweep = await Sweep.ReadAsync(catalog, name, request, notify, cancellation);
        return SweepChart.Build(sweep, request.Band ?? (contents.HasFrames ? BandKind.Sd : BandKind.Interval), notify);
    }

    private static async Task<(Chart, string[], string)> CurveAsync(
        IStudyCatalog catalog, string name, PlotRequest request, StudyContents contents, Recomputation solver, Action<string> notify,
        CancellationToken cancellation)
    {
        var chosen = await request.Choice.ResolveAsync(catalog, name, notify, cancellation);
        var curves = await StoredCurves.ReadAsync(catalog, chosen, cancellation) with { Unit = contents.Units.Misfit };
        curves.Tell(notify);
        var kind = request.Kind ?? (curves.Scores is null ? PlotKind.Discrepancy : PlotKind.Score);
        var chart = kind switch
        {
            PlotKind.Discrepancy => CurveCharts.Discrepancy(curves),
            PlotKind.Error => CurveCharts.Error(curves),
            PlotKind.Score => CurveCharts.Score(curves),
            PlotKind.LCurve => CurveCharts.Corner(
                curves, await solver.LCurveAsync(await chosen.LoadAsync(catalog, notify, cancellation), cancellation)),
            var other => throw new ArgumentException($"{other} is no curve against ε.", nameof(request)),
        };
        return (chart, chosen.Heading, chosen.FileSuffix(kind.ToName()));
    }

    private static ChartAxis Rescaled(ChartAxis axis, AxisScale? scale, IEnumerable<double> values, string option)
    {
        if (scale == AxisScale.Log && values.Any(value => value <= 0))
            throw new InputException(
                $"{option} log needs positive numbers on that axis. Use linear, or leave the others out with --where.");

        return scale is null || axis.IsLog == (scale == AxisScale.Log) ? axis : axis with { IsLog = scale == AxisScale.Log };
    }
}
