using Morozov.Numerics;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Storage.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>Charts of what a study has stored.</summary>
public static class StudyPlot
{
    /// <param name="notify">Hears of the choices that were made for the user.</param>
    public static async Task<Figure> DrawAsync(
        IStudyCatalog catalog, string name, PlotRequest request, Action<string> notify, CancellationToken cancellation)
    {
        var kind = request.Kind ?? await DefaultKindAsync(catalog, name, request, cancellation);
        var (chart, heading) = kind == PlotKind.Sweep
            ? await SweepAsync(catalog, name, request, notify, cancellation)
            : await CurveAsync(catalog, name, request, kind, notify, cancellation);

        var points = chart.Curves.SelectMany(curve => curve.Points).ToList();
        var panel = new ChartPanel(chart with
        {
            X = Rescaled(chart.X, request.XScale, points.Select(point => point.X), "--x-scale"),
            Y = Rescaled(chart.Y, request.YScale, points.Select(point => point.Y), "--y-scale"),
        });
        return Sheet.Titled(heading, request.Title, [panel, panel.Legend]);
    }

    private static async Task<PlotKind> DefaultKindAsync(
        IStudyCatalog catalog, string name, PlotRequest request, CancellationToken cancellation)
    {
        if (request.HasSweepOptions)
            return PlotKind.Sweep;
        if (request.NamesRealisation)
            return PlotKind.Discrepancy;

        var scenarios = await catalog.ListScenariosAsync(
            name, new ScenariosRequest { Where = request.Choice.Where, Limit = 2 }, cancellation);
        return scenarios.Count > 1 ? PlotKind.Sweep : PlotKind.Discrepancy;
    }

    private static async Task<(Chart, string[])> SweepAsync(
        IStudyCatalog catalog, string name, PlotRequest request, Action<string> notify, CancellationToken cancellation)
    {
        if (request.NamesRealisation)
            throw new InputException("--scenario and --replicate choose one realisation, but a sweep shows many. Filter it with --where.");

        var sweep = await Sweep.ReadAsync(catalog, name, request, cancellation);
        var chart = SweepChart.Build(sweep, request.Band ?? BandKind.Interval, notify);
        return (chart, [RichText.Plain(sweep.Study, 60), RichText.Plain(string.Join(", ", request.Choice.Where), 120)]);
    }

    private static async Task<(Chart, string[])> CurveAsync(
        IStudyCatalog catalog, string name, PlotRequest request, PlotKind kind, Action<string> notify, CancellationToken cancellation)
    {
        if (request.HasSweepOptions)
            throw new InputException("--x, --y, --by and --band belong to --kind sweep. A curve is always drawn against ε.");

        var chosen = await request.Choice.ResolveAsync(catalog, name, notify, cancellation);
        var curves = await StoredCurves.ReadAsync(catalog, chosen, cancellation);
        return (kind == PlotKind.Error ? CurveCharts.Error(curves) : CurveCharts.Discrepancy(curves), chosen.Heading);
    }

    private static ChartAxis Rescaled(ChartAxis axis, AxisScale? scale, IEnumerable<double> values, string option)
    {
        if (scale == AxisScale.Log && values.Any(value => value <= 0))
            throw new InputException(
                $"{option} log needs positive numbers on that axis. Use linear, or leave the others out with --where.");

        return scale is null || axis.IsLog == (scale == AxisScale.Log) ? axis : axis with { IsLog = scale == AxisScale.Log };
    }
}
