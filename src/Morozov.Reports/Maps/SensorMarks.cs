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

    /// <summary>Beside the dots, on the side that has more room, and only where they are few.</summary>
    public static IEnumerable<Shape> Names(MapFrame frame, ScreenPoint corner, IReadOnlyList<Sensor> sensors) =>
        sensors.Take(sensors.Count <= MostNames ? MostNames : 0).Select(sensor =>
        {
            var at = frame.Place(corner, frame.Section.Locate(sensor.Place).First().Point);
            var (side, alignment) = at.X < frame.Box(corner).Center.X ? (1, HorizontalAlignment.Left) : (-1, HorizontalAlignment.Right);
            return new Label(RichText.Plain(sensor.Name, 20), at + new ScreenVector(side * 7, 4), Style.TickSize, Style.Ink, alignment);
        });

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

    private static ScreenPoint[] Disk(ScreenPoint centre, double radius) =>
    [
        .. Enumerable.Range(0, Corners).Select(corner => Math.SinCos(Math.Tau * corner / Corners))
            .Select(angle => centre + (new ScreenVector(angle.Cos, angle.Sin) * radius)),
    ];
}
