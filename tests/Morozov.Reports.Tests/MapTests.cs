using System.Xml.Linq;
using CsCheck;
using Morozov.Numerics.Meshes;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Studies.Domains;
using OxyPlot;
using ImageFormat = Morozov.Reports.Drawing.ImageFormat;
using SvgWriter = Morozov.Reports.Drawing.SvgWriter;

namespace Morozov.Reports.Tests;

public class MapTests
{
    private static readonly SimplexMesh Mesh = MeshGenerator.UnitSquare(1.0 / 20, ObservedRegion.Exterior(0.4)).Simplices;

    [Fact]
    public void The_level_set_of_a_plane_has_its_exact_area() => Gen.Double[0, 1].Sample(
        level => Assert.Equal(1 - (level * level / 2), AreaAbove(Nodal(Mesh, (x, y) => x + y), level), tolerance: 1e-12),
        seed: "0000000Reprt");

    [Fact]
    public void The_sets_above_and_below_a_level_fill_the_domain_however_rough_the_field() =>
        Gen.Int[-2, 2].Array[Mesh.NodeCount].Sample(
            values =>
            {
                var above = AreaAbove([.. values.Select(value => 1.0 * value)], 0.5);
                var below = AreaAbove([.. values.Select(value => -1.0 * value)], -0.5);

                Assert.Equal(1, above + below, tolerance: 1e-12);
            },
            seed: "0000000Reprt");

    [Fact]
    public void Names_of_sensors_in_one_place_take_a_side_each_and_the_rest_are_left_out()
    {
        Sensor[] sensors = [new("A", new Position(0.4, 0.5)), new("B", new Position(0.4, 0.5)), new("C", new Position(0.4, 0.5))];

        var names = SensorMarks.Names(new MapFrame(Mesh, 200), default, sensors).Cast<Label>().OrderBy(label => label.Anchor.X);

        Assert.Equal(["B", "A"], names.Select(label => label.Text));
    }

    [Fact]
    public void A_picture_has_the_colour_of_the_value_at_each_place()
    {
        static double Field(double x, double y) => x - (2 * y);
        var frame = new MapFrame(Mesh, 200);
        var values = Nodal(Mesh, Field);
        var scale = ColourScale.Sequential(values);
        var panel = new FieldPanel(frame, "u", values, scale, observed: null);
        var bitmap = new Pixels(panel.Size.Width, panel.Size.Height, [.. panel.Draw(default)]);
        var box = frame.Box(default);

        foreach (var (x, y) in new[] { (0.1, 0.1), (0.9, 0.2), (0.3, 0.9), (0.5, 0.5) })
        {
            var band = Enumerable.Range(0, scale.Colours.Count).Last(index => scale.Level(index) <= Field(x, y));
            Assert.Equal(scale.Colours[band], bitmap.At(box.Left + (x * box.Width), box.Bottom - (y * box.Height)));
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(5, 5)]
    [InlineData(1, 1 + 1e-15)]
    [InlineData(1.05, 1.05 + 1e-15)]
    [InlineData(-3e-200, 1e-200)]
    [InlineData(-7e12, 2e13)]
    public void A_colour_scale_holds_any_range(double low, double high)
    {
        foreach (var scale in new[] { ColourScale.Sequential([low, high]), ColourScale.Diverging([low, high]) })
        {
            Assert.InRange(scale.Colours.Count, 2, 30);

            // A value that passes a level by rounding alone gets no band of its own.
            var rounding = 1e-9 * (scale.Level(1) - scale.Level(0));
            Assert.All([low, high], end => Assert.InRange(end, scale.Level(0) - rounding, scale.Level(scale.Colours.Count) + rounding));
            Assert.InRange(scale.Width, 20, 120);
        }
    }

    [Fact]
    public void A_mesh_is_drawn_with_a_key_to_its_groups()
    {
        var labels = XDocument.Parse(SvgWriter.Write(MeshFigure.Draw(Mesh, "a.msh")))
            .Descendants().Select(element => element.Value).ToHashSet();

        Assert.Superset(new HashSet<string> { "a.msh", "region 1: observed", "boundary 4: left" }, labels);
    }

    [Fact]
    public void Pictures_of_a_fine_mesh_stay_small()
    {
        var fine = MeshGenerator.UnitSquare(1.0 / 150).Simplices;
        var values = Nodal(fine, (x, y) => Math.Sin(7 * x) * Math.Cos(5 * y));
        var field = Sheet.Bare("", [new FieldPanel(new MapFrame(fine, 440), "u", values, ColourScale.Diverging(values), observed: null)]);

        Assert.InRange(field.Encode(ImageFormat.Svg).Length, 5_000, 40_000);
        Assert.InRange(MeshFigure.Draw(fine, "").Encode(ImageFormat.Svg).Length, 1_000, 10_000);
    }

    private static double[] Nodal(SimplexMesh mesh, Func<double, double, double> function) =>
        [.. mesh.Nodes.Select(node => function(node.X, node.Y))];

    private static double AreaAbove(double[] values, double level)
    {
        var section = new PlaneSection(Mesh);
        return new LevelSets(section, [.. Enumerable.Range(0, Mesh.CellCount)], section.Border(), values)
            .Above(level).Sum(loop => Geometry.Area(loop.Select(point => (point.X, point.Y))));
    }
}
