using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

/// <summary>Draws a sweep: a line with a band for each series, or points with bars along an axis of names.</summary>
internal static class SweepChart
{
    /// <summary>Values that span this ratio get a logarithmic axis.</summary>
    private const double LogRatio = 20;

    private const int MostLabelledValues = 8;

    public static Chart Build(Sweep sweep, BandKind band, Action<string> notify)
    {
        var doubts = Caveats.TellOfDoubts(sweep.Unsolved, sweep.Warnings, notify);
        if (sweep.OffAxis > 0)
            notify($"Left out: {NumberText.Count(sweep.OffAxis, "scenario")} that {Escape.Terminal(sweep.Axis.Name)} has no effect on.");

        var series = sweep.Points.GroupBy(point => point.Series).Select(group => (Label: group.Key, Points: group.ToList())).ToList();
        var isScatter = series.Count > Style.CategoryCount;
        if (isScatter)
        {
            notify($"{NumberText.Whole(series.Count)} series are too many to tell apart, so each mean is a point. Try --where or --by.");
            band = BandKind.None;
        }

        // Zipped axes give one point to each series, and are one curve.
        if (isScatter || series.Count == sweep.Points.Count)
            series = [("", [.. sweep.Points])];

        var names = sweep.Axis.IsNumeric ? [] : sweep.Points.Select(point => point.X.Label).Distinct().ToList();
        double Position(SweepPoint point, int index) => sweep.Axis.IsNumeric
            ? point.X.Number ?? 0
            : names.IndexOf(point.X.Label) + (0.5 * (((index + 0.5) / series.Count) - 0.5));

        var curves = series.Select((one, index) => new Curve(
            one.Label == "" ? null : RichText.Plain(one.Label, 70),
            Style.Category(index),
            [.. one.Points.Select(point => Point(Position(point, index), point.Statistic, band)).OrderBy(point => point.X)])
        {
            IsJoined = sweep.Axis.IsNumeric && !isScatter,
            Marker = isScatter || one.Points.Count <= 40 ? Marker.Dot : Marker.None,
        }).ToList();

        var hasBand = curves.Any(curve => curve.Points.Any(point => point.Low is not null));
        var spread = !hasBand ? ""
            : band == BandKind.Sd ? $" (mean, one sd{(sweep.OverFrames ? " of frames" : "")} each way)"
            : " (mean, 95% interval)";
        var y = new ChartAxis(
            Title(sweep.Quantity.Heading.In(sweep.Quantity.Unit)) + spread,
            IsWide([.. sweep.Points.Select(point => point.Statistic.Mean ?? 0)]));
        var x = sweep.Axis.IsNumeric ? NumericAxis(sweep) : NamedAxis(sweep, names);
        return new Chart(x, y, curves) { Notes = [.. sweep.Notes, .. doubts] };
    }

    public static CurvePoint Point(double x, Statistic statistic, BandKind band)
    {
        var mean = statistic.Mean ?? 0;
        return band switch
        {
            BandKind.Interval => new(x, mean, statistic.Low, statistic.High),
            BandKind.Sd => new(x, mean, mean - statistic.StandardDeviation, mean + statistic.StandardDeviation),
            _ => new(x, mean),
        };
    }

    public static string Title(string label) => RichText.Plain(label).Replace("⊥", RichText.Sub("⊥"));

    public static bool IsWide(List<double> values) => values.Min() > 0 && values.Max() >= LogRatio * values.Min();

    private static ChartAxis NamedAxis(Sweep sweep, List<string> names) => new(Title(Vocabulary.LabelOf(sweep.Axis)))
    {
        Ticks = [.. names.Select((name, index) => new Tick(index, RichText.Plain(name, 22)))],
        Including = [-0.5, names.Count - 0.5],
        Padding = 0,
    };

    /// <summary>A few values with short labels are marked as the user wrote them (1/5, 5%), unless the marks would crowd.</summary>
    private static ChartAxis NumericAxis(Sweep sweep)
    {
        var ticks = sweep.Points.Select(point => new Tick(point.X.Number ?? 0, RichText.Plain(point.X.Label)))
            .DistinctBy(tick => tick.Value).OrderBy(tick => tick.Value).ToList();
        var values = ticks.ConvertAll(tick => tick.Value);
        var isLog = IsWide(values) || IsGeometric(values);
        var places = isLog ? values.ConvertAll(Math.Log10) : values;
        var isRoomy = places.Zip(places.Skip(1)).All(pair => pair.Second - pair.First >= 0.09 * (places[^1] - places[0]));
        var isLabelled = isRoomy && ticks.Count <= MostLabelledValues
            && ticks.All(tick => tick.Label.Length <= 6 && !tick.Label.Contains('e'));
        return new ChartAxis(Title(Vocabulary.LabelOf(sweep.Axis)), isLog) { Ticks = isLabelled ? ticks : null };
    }

    private static bool IsGeometric(List<double> sorted) => sorted.Count >= 3 && sorted[0] > 0
        && sorted.Zip(sorted.Skip(1)).All(pair => Math.Abs((pair.Second / pair.First / (sorted[1] / sorted[0])) - 1) < 1e-3)
        && sorted[1] > 1.1 * sorted[0];
}
