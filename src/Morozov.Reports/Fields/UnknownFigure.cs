using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Reports.Text;

namespace Morozov.Reports.Fields;

/// <summary>An unknown input: a map of it on its place, and its deviation as a band along a line or else as a second map.</summary>
internal static class UnknownFigure
{
    private const double Extent = 280;

    /// <summary>Many unknowns are all but uniform, and colours that spanned less of their size would show only rounding.</summary>
    private const double LeastSpan = 1e-4;

    public static IPanel[] Row(PlacedUnknown unknown, int step, SolidView solid)
    {
        var title = RichText.Plain(unknown.Title, 44).In(unknown.ValueUnit);
        var (profile, frame) = (unknown.Profile(step), FrameOf(unknown, solid));
        var panels = new List<IPanel>();
        void AddMap(string name, double[]? values)
        {
            if (frame is null || values is null)
                return;
            var nodal = unknown.Spread(values, step);
            var cut = frame.Section is SliceSection slice ? $" at {slice.Name}" : "";
            List<double> own = [.. nodal.Where(double.IsFinite).DefaultIfEmpty()];
            var scale = ColourScale.Sequential([.. own, own.Average() * (1 - LeastSpan), own.Average() * (1 + LeastSpan)]);
            panels.Add(new FieldPanel(frame, name + cut, nodal, scale, unknown.Place) { IsMeasured = true });
        }

        AddMap(title, unknown.Found.Values);
        if (profile is null && Uniform(unknown, step) is { } amount)
            panels.Add(new LegendPanel([LegendEntry.Note(amount), LegendEntry.Note("throughout")], MapFrame.TitleHeight));
        else if (profile is null)
            AddMap($"sd of {title}", unknown.Found.Deviations);
        else if (new ChartPanel(Along(profile) with { Title = title }, 440, 300) is var chart)
            panels.AddRange(chart, chart.Legend);
        return [.. panels];
    }

    /// <summary>One number says more than a map of one colour. Null if the unknown or its deviation varies from place to place.</summary>
    private static string? Uniform(PlacedUnknown unknown, int step)
    {
        double? Only(double[]? values) =>
            values is not null && ValueRange.Of(unknown.Spread(values, step)) is var (low, high) && high - low <= LeastSpan * Math.Abs(high)
                ? high
                : null;

        if ((Only(unknown.Found.Values), Only(unknown.Found.Deviations)) is not ({ } value, { } sd))
            return null;
        var rounding = Rounding.Of([value], 2 * sd);
        var numbers = new BandedNumbers([rounding]);
        return $"{RichText.Typeset(numbers.Value(value, rounding))} ± {RichText.Typeset(numbers.Value(2 * sd, rounding))}"
            .With(unknown.ValueUnit);
    }

    /// <summary>Null in 1D. A solid is turned, or sliced, so that the place shows.</summary>
    private static MapFrame? FrameOf(PlacedUnknown unknown, SolidView solid)
    {
        var ((mesh, cells, facets), unit) = (unknown.Place, unknown.Place.Unit);
        return mesh.Dimension switch
        {
            1 => null,
            2 => new MapFrame(mesh, Extent, unit),
            _ when cells.IsEmpty => new SurfaceFrame(mesh, solid.From ?? Viewpoint.Facing(mesh, facets), Extent, unit),
            _ => new MapFrame(new SliceSection(mesh, (solid.Slice ?? new SlicePlane()).Through(mesh, cells), unit), Extent),
        };
    }

    private static Chart Along(UnknownProfile profile)
    {
        var curves = profile.Lines.Select((line, index) => new Curve(
            index == 0 && line[0].Sd is not null ? "value ± 2 sd" : null, Style.Category(0),
            [.. line.Select(point => new CurvePoint(point.At, point.Value, point.Value - (2 * point.Sd), point.Value + (2 * point.Sd)))])
        {
            Marker = line.Count == 1 ? Marker.Dot : Marker.None,
        });
        return new Chart(new ChartAxis(profile.Across) { Padding = 0.02 }, new ChartAxis(""), [.. curves]);
    }
}
