using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Reports.Text;
using OxyPlot;

namespace Morozov.Reports.Searches;

/// <summary>A part with a small dot for each place that was tried, and a large one for the best, in a colour for each sensor.</summary>
internal sealed class TriedPanel(TriedPlaces places) : IPanel
{
    private const double Extent = 450, SolidExtent = 360, TriedRadius = 2.4, BestRadius = 6;
    private const byte TriedOpacity = 130;

    private readonly MapFrame _frame = places.Part.Domain switch
    {
        { Mesh.Dimension: 1 } line => new MapFrame(new LineSection(line.Mesh, [], line.Unit), new OxySize(Extent, 40)),
        { Mesh.Dimension: 2 } plane => new MapFrame(plane.Mesh, Extent, plane.Unit),
        var solid => new SurfaceFrame(solid.Mesh, Viewpoint.Facing(solid.Mesh, solid.Facets), SolidExtent, solid.Unit),
    };

    public OxySize Size => _frame.Size;

    public LegendPanel Legend => new(
        [
            .. Moved.Select(sensor => new LegendEntry(
                RichText.Plain(places.Part.Domain.Sensors[sensor.Key].Name, 20),
                box => [new Fill([SensorMarks.Disk(box.Center, BestRadius)], Style.Category(sensor.Key))])),
            LegendEntry.Note("large: the best place"), LegendEntry.Note("small: one that was tried"),
        ],
        MapFrame.TitleHeight);

    private IEnumerable<IGrouping<int, TriedPlace>> Moved => places.Tried.GroupBy(tried => tried.Sensor);

    public IEnumerable<Shape> Draw(ScreenPoint corner)
    {
        var sensors = places.Part.Domain.Sensors;
        var title = places.Part.Domain.Mesh.Dimension == 3 ? "the sensors' places, seen through the part" : "the sensors' places";
        ScreenPoint[] Disk(Position place, double radius) =>
            SensorMarks.Disk(_frame.Place(corner, _frame.Section.Locate(place).First().Point), radius);
        IEnumerable<Shape> Best(int sensor) => Disk(sensors[sensor].Place, BestRadius) is var disk
            ? [new Fill([disk], Style.Category(sensor)), Stroke.Around([disk], Style.Ink, 1.2)]
            : [];
        return
        [
            .. new MeshPanel(_frame, title, [], []).Draw(corner),
            .. Moved.Select(sensor => new Fill(
                [.. sensor.Select(tried => Disk(tried.Place, TriedRadius))],
                OxyColor.FromAColor(TriedOpacity, Style.Category(sensor.Key)))),
            .. SensorMarks.Plain(_frame, corner, sensors), .. Moved.SelectMany(sensor => Best(sensor.Key)),
            .. SensorMarks.Names(_frame, corner, sensors),
        ];
    }
}
