using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Text;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Fields;

/// <summary>Measured against fitted readings, and beside them their differences, which a good fit leaves too small to see.</summary>
internal static class FitFigure
{
    private const int MostNamedTicks = 24;
    private const string Residuals = "residual, measured − fitted";

    public static IPanel[] Row(StudyField field, int step)
    {
        var (readings, residuals) = field.Values.Readings.Count == 0 ? AtNodes(field, step)
            : field.Times.Count == 0 ? BySensor(field.Values)
            : OverTime(field.Values);
        var first = new ChartPanel(readings with { Title = field.InUnit("measured and fitted") }, 460, 320);
        var second = new ChartPanel(
            residuals with { Title = field.InUnit(Residuals), Y = residuals.Y with { Including = [0] } }, 460, 320);
        return [first, first.Legend, second];
    }

    private static (Chart Readings, Chart Residuals) AtNodes(StudyField field, int step)
    {
        var pairs = FieldQuantity.Of(field, FieldView.Solution).At(step)
            .Zip(FieldQuantity.Of(field, FieldView.Data).At(step), (fitted, measured) => (Fitted: fitted, Measured: measured))
            .Where(pair => double.IsFinite(pair.Measured)).OrderBy(pair => pair.Fitted).ToList();
        var across = new ChartAxis(field.InUnit("u at the observed nodes"));
        var diagonal = new Curve("fitted", Style.Category(0), pairs.ConvertAll(pair => new CurvePoint(pair.Fitted, pair.Fitted)));
        return (
            new Chart(across, new ChartAxis(""), [diagonal, Dots("measured", 1, pairs, pair => new(pair.Fitted, pair.Measured))]),
            new Chart(across, new ChartAxis(""), [Dots(null, 1, pairs, pair => new(pair.Fitted, pair.Measured - pair.Fitted))]));
    }

    private static (Chart Readings, Chart Residuals) BySensor(ScenarioField field)
    {
        var (sensors, readings) = (field.Domain.Sensors, field.Readings);
        var unnamed = new ChartAxis(field.Domain.IsIndexed ? "row of C" : "sensor, in the order of their list");
        var across = sensors.Count is 0 or > MostNamedTicks ? unnamed : new ChartAxis("sensor")
        {
            Ticks = [.. sensors.Select((sensor, index) => new Tick(index + 1, RichText.Plain(sensor.Name, 14)))],
            Including = [0.6, sensors.Count + 0.4],
        };
        var fitted = Dots("fitted", 0, readings, reading => new(reading.Sensor + 1, reading.Fitted)) with { Marker = Marker.Diamond };
        var furthest = readings.MaxBy(reading => Math.Abs(reading.Measured - reading.Fitted)).Sensor;
        var worst = field.Domain.IsIndexed ? $"row {furthest + 1}" : sensors[furthest].Name;
        var measured = Dots("measured", 1, readings, reading => new(reading.Sensor + 1, reading.Measured));
        var residuals = Dots(null, 1, readings, reading => new(reading.Sensor + 1, reading.Measured - reading.Fitted));
        return (
            new Chart(across, new ChartAxis(""), [fitted, measured]) { Notes = [$"worst: {RichText.Plain(worst, 20)}"] },
            new Chart(across, new ChartAxis(""), [residuals]));
    }

    /// <summary>Of more sensors than there are colours, those that fit worst.</summary>
    private static (Chart Readings, Chart Residuals) OverTime(ScenarioField field)
    {
        var all = field.Readings.OrderBy(reading => reading.Time).GroupBy(reading => reading.Sensor).ToList();
        var shown = all.OrderByDescending(sensor => sensor.Average(reading => Math.Pow(reading.Measured - reading.Fitted, 2)))
            .Take(Style.CategoryCount).OrderBy(sensor => sensor.Key).ToList();
        var curves = shown.SelectMany((sensor, index) => new[]
        {
            new Curve(RichText.Plain(field.Domain.Sensors[sensor.Key].Name, 24), Style.Category(index),
                [.. sensor.Select(reading => new CurvePoint(reading.Time, reading.Fitted))]),
            Dots(null, index, sensor, reading => new(reading.Time, reading.Measured)) with { Colour = Faint(index) },
        });
        var residuals = shown.Select((sensor, index) =>
            Dots(null, index, sensor, reading => new(reading.Time, reading.Measured - reading.Fitted)));

        var across = new ChartAxis("t".In(field.Units.Of(UnitKind.Time))) { Padding = 0.02 };
        string[] choice = shown.Count < all.Count ? [$"the worst {shown.Count} of {NumberText.Whole(all.Count)}"] : [];
        return (
            new Chart(across, new ChartAxis(""), [.. curves]) { Notes = ["dots: measured", "lines: fitted", .. choice] },
            new Chart(across, new ChartAxis(""), [.. residuals]));
    }

    /// <summary>Lets the line show through a dense row of dots.</summary>
    private static OxyPlot.OxyColor Faint(int category) => OxyPlot.OxyColor.FromAColor(110, Style.Category(category));

    private static Curve Dots<T>(string? label, int category, IEnumerable<T> items, Func<T, CurvePoint> point) =>
        new(label, Style.Category(category), [.. items.Select(point)]) { IsJoined = false, Marker = Marker.Dot };
}
