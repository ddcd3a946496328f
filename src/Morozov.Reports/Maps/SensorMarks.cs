using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Studies.Domains;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>Sensors on a map: full dots, or faint rings for those behind the surface or off the slice.</summary>
internal static class SensorMarks
{
    private const int MostNames = 16;
    private const int Corners = 12;
    private const double NameGap = 7;

    /// <summary>More dots than this are drawn small.</summary>
    private const int Crowd = 40;

    public static IEnumerable<Shape> Plain(MapFrame frame, ScreenPoint corner, IReadOnlyList<Sensor> sensors)
    {
        var radius = sensors.Count > Crowd ? 1.8 : 3;
        var dots = sensors.SelectMany(sensor => frame.Section.Locate(sensor.Place))
            .ToLookup(sighting => sighting.IsInSight, sighting => Disk(frame.Place(corner, sighting.Point), radius));
        if (dots.Contains(false))
        {
            yield return Stroke.Around(dots[false], OxyColor.FromAColor(150, OxyColors.White), 2);
            yield return Stroke.Around(dots[false], OxyColor.FromAColor(190, Style.Ink), 0.8);
        }

        if (dots.Contains(true))
        {
            yield return Stroke.Around(dots[true], OxyColors.White, 1.8);
            yield return new Fill([.. dots[true]], Style.Ink);
        }
    }

    /// <summary>Beside the dots, where they are few: toward the middle if there is room, else outward, else not at all.</summary>
    public static IEnumerable<Shape> Names(MapFrame frame, ScreenPoint corner, IReadOnlyList<Sensor> sensors)
    {
        if (sensors.Count > MostNames)
            yield break;
        var dots = sensors.Select(sensor => frame.Place(corner, frame.Section.Locate(sensor.Place).First().Point)).ToList();
        var taken = dots.ConvertAll(dot => new OxyRect(dot.X - 3, dot.Y - 3, 6, 6));
        foreach (var (sensor, dot) in sensors.Zip(dots))
        {
            var name = RichText.Plain(sensor.Name, 20);
            var width = Typeface.Width(name, Style.TickSize);
            OxyRect Box(double left) => new(left, dot.Y - (Style.TickSize / 2), width + 2, Style.TickSize);
            var (right, left) = (Box(dot.X + NameGap), Box(dot.X - NameGap - width));
            OxyRect[] places = dot.X < frame.Box(corner).Center.X ? [right, left] : [left, right];
            foreach (var place in places.Where(place => !taken.Exists(other => Overlap(place, other))).Take(1))
            {
                taken.Add(place);
                yield return new Label(name, new(place.Left, dot.Y + 4), Style.TickSize, Style.Ink);
            }
        }
    }

    /// <summary>Dots in the colours of their values. Those out of sight are smaller, and lie under the others.</summary>
    public static IEnumerable<Shape> Coloured(
        MapFrame frame, ScreenPoint corner, IReadOnlyList<(Position Place, double Value)> spots, ColourScale scale) =>
        from spot in spots
        from sighting in frame.Section.Locate(spot.Place)
        orderby sighting.IsInSight
        let disk = Disk(frame.Place(corner, sighting.Point), (spots.Count > Crowd ? 4 : 6.5) * (sighting.IsInSight ? 1 : 0.6))
        let rim = Stroke.Around([disk], Style.Ink, sighting.IsInSight ? 0.8 : 0.3)
        from shape in new Shape[] { new Fill([disk], scale.Of(spot.Value)), rim }
        select shape;

    private static bool Overlap(OxyRect a, OxyRect b) => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;

    public static ScreenPoint[] Disk(ScreenPoint centre, double radius) =>
    [
        .. Enumerable.Range(0, Corners).Select(corner => Math.SinCos(Math.Tau * corner / Corners))
            .Select(angle => centre + (new ScreenVector(angle.Cos, angle.Sin) * radius)),
    ];
}
