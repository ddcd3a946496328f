using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Drawing;
using Morozov.Reports.Fields;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Studies.Catalog;
using Morozov.Studies.Domains;
using Morozov.Studies.Solving;
using OxyColor = OxyPlot.OxyColor;

namespace Morozov.Reports.Tests;

/// <summary>Fields in every dimension, made by hand from a linear function, which every picture must show exactly.</summary>
public class FieldTests
{
    private static readonly SimplexMesh Block = MeshGenerator.Box(new Position(4, 3, 2), 0.5);

    [Theory]
    [InlineData("z", 12, 14)]
    [InlineData("z=0", 12, 14)]
    [InlineData("z=2", 12, 14)]
    [InlineData("Y = 1/3", 8, 12)]
    [InlineData("x=1.5000000001", 6, 10)]
    public void A_slice_covers_its_section_once_and_keeps_a_linear_field(string text, double area, double perimeter)
    {
        var slice = new SliceSection(Block, SlicePlane.Parse(text, "--slice"));
        var values = slice.Sample([.. Block.Nodes.Select(Linear)]);
        double Length(Side side) =>
            double.Hypot(slice.Points[side.From].X - slice.Points[side.To].X, slice.Points[side.From].Y - slice.Points[side.To].Y);
        var areas = slice.Corners.Chunk(3)
            .Select(corners => Geometry.Area(corners.Select(i => (slice.Points[i].X, slice.Points[i].Y)))).ToList();

        Assert.Equal(area, areas.Sum(), 1e-9);
        Assert.True(areas.Min() > 0);
        Assert.Equal(perimeter, slice.Border().Sum(Length), 1e-9);
        Assert.All(slice.Points.Index(), point =>
        {
            List<double> place = [point.Item.X, point.Item.Y];
            place.Insert(slice.Axis, slice.At);
            Assert.Equal(Linear(new Position(place[0], place[1], place[2])), values[point.Index], 1e-8);
        });
    }

    [Fact]
    public void The_surface_shows_the_nearest_face_at_each_place()
    {
        // A block with a slot across y, so that its near wall hides some of the far one.
        var kept = Block.Cells.Where(cell => Block.Centre(cell) is not { Y: > 1 and < 2, Z: > 0.5 }).ToList();
        var used = kept.SelectMany(cell => cell.ToArray()).Distinct().ToList();
        var mesh = SimplexMesh.Create(
            used.Select(node => Block.Nodes[node]), kept.Select(cell => new Simplex([.. cell.ToArray().Select(n => used.IndexOf(n))])));
        var (view, values) = (new Viewpoint(-60, 30), mesh.Nodes.Select(Linear).ToArray());
        var (frame, scale) = (new SurfaceFrame(mesh, view, 400), ColourScale.Sequential(values));
        var panel = new FieldPanel(frame, "u", values, scale, observed: null);
        var bitmap = new Pixels(panel.Size.Width, panel.Size.Height, [.. panel.Draw(default)]);

        Position[] seen = [new(1.2, 0, 0.7), new(4, 2.4, 1.1), new(2.1, 0.8, 2), new(1.4, 2, 1.7), new(3.9, 1.8, 0.5), new(1.1, 2.6, 2)];
        Assert.All(seen, place =>
        {
            var sighting = frame.Section.Locate(place).Single();
            var point = frame.Place(default, sighting.Point);
            Assert.True(sighting.IsInSight);
            Assert.Equal(scale.Of(Linear(place)), bitmap.At(point.X, point.Y));
        });
        Assert.All<Position>(
            [new(1, 2, 0.7), new(0, 1.5, 0.2), new(2, 0.5, 1)], place => Assert.False(frame.Section.Locate(place).Single().IsInSight));
    }

    [Fact]
    public void The_default_view_faces_the_observed_boundary() => Assert.All(Block.Boundaries, boundary =>
    {
        var outward = Block.Centre(boundary.Facets[0]) - new Position(2, 1.5, 1);
        var axis = Enumerable.Range(0, 3).MaxBy(other => Math.Abs(outward[other]) / Block.High[other]);

        Assert.True(Viewpoint.Facing(Block, boundary.Facets).Eye[axis] * outward[axis] > 0);
    });

    [Theory]
    [InlineData(1, "x,t,u,exact,error,data,sd", 3)]
    [InlineData(2, "x,y,t,u,exact,error,data,sd", 5)]
    [InlineData(3, "x,y,z,t,u,exact,error,data,sd", 10)]
    public async Task Files_have_the_coordinates_and_cells_of_their_dimension(int dimension, string header, int cellType)
    {
        var field = Field(dimension, "region", isHeat: true);
        var mesh = field.Values.Domain.Mesh;
        var rows = await RowsOf(FieldRows.Of(field), header);
        using var vtu = new MemoryStream();
        VtkWriter.WriteGrid(field, 2, vtu);
        var arrays = XDocument.Parse(Encoding.UTF8.GetString(vtu.ToArray())).Descendants("DataArray").ToDictionary(
            array => array.Attribute("Name")!.Value, array => array.Value.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal(3 * mesh.NodeCount, rows.Count);
        Assert.All(rows, row =>
        {
            double At(int axis) => axis < dimension ? (double)row[axis]! : 0;
            Assert.Equal(Linear(new Position(At(0), At(1), At(2))) + (double)row[dimension]!, (double)row[dimension + 1]!, 1e-12);
        });
        Assert.Equal(Enumerable.Repeat($"{cellType}", mesh.CellCount), arrays["types"]);
        Assert.Equal($"{arrays["connectivity"].Length}", arrays["offsets"][^1]);
        Assert.Equal(field.Values.Deviation![^mesh.NodeCount..], arrays["sd"].Select(Parse));
        Assert.Equal(arrays["Points"].Select(Parse).Chunk(3).Select(at => Linear(new(at[0], at[1], at[2])) + 2), arrays["u"].Select(Parse));
    }

    [Fact]
    public void A_grid_has_the_sensors_beside_its_nodes()
    {
        var field = Field(3, "sensors", isHeat: true);
        using var vtu = new MemoryStream();
        VtkWriter.WriteGrid(field, null, vtu);
        var arrays = XDocument.Parse(Encoding.UTF8.GetString(vtu.ToArray())).Descendants("DataArray").ToDictionary(
            array => array.Attribute("Name")!.Value,
            array => array.Value.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Where(word => word != "nan").Select(Parse));

        Assert.Equal([1, 0.75, 0.5, 2, 1.5, 1, 4, 3, 2], arrays["sensor_places"]);
        Assert.Equal([2, 1.5, 1], arrays["sensor 2: <b>"]);
        Assert.Equal([3, 4, 6], arrays["sensor_fitted_02"]);
        Assert.Equal([2.25, 3.25, 5.25], arrays["sensor_measured_01"]);
        Assert.Equal([1, 2, 3], arrays["sensor"].Where(mark => mark > 0).Order());
        Assert.Equal([2, 1.5, 1], arrays["Points"].Chunk(3).Zip(arrays["sensor"]).Single(node => node.Second == 2).First);
    }

    [Theory]
    [InlineData(-100, 100, false)]
    [InlineData(-100, 0, true)]
    public void A_stated_scale_sets_the_colours_and_says_what_it_cuts(double low, double high, bool cuts)
    {
        var figure = FieldFigure.Draw(Field(2, "sensors", isHeat: false) with { Scale = new(low, high) }, [FieldView.Solution]);
        var labels = figure.Shapes.OfType<Label>().Select(label => label.Text).ToList();

        Assert.Contains("−100", labels);
        Assert.Equal(cuts, labels.Exists(label => label.Contains("beyond the scale", StringComparison.Ordinal)));
    }

    /// <summary>VTK integrates u, which takes its cells, their orientation, its points and its values all to be read rightly.</summary>
    [SkippableTheory]
    [InlineData(1, 4)]
    [InlineData(2, 12)]
    [InlineData(3, 24)]
    public async Task Vtk_itself_reads_a_steady_field_each_step_and_a_series(int dimension, double size)
    {
        var python = ExternalTool.RequirePython("vtkmodules");
        var (steady, heat) = (Field(dimension, "region", isHeat: false), Field(dimension, "sensors", isHeat: true));
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            void Write(string name, Action<Stream> write)
            {
                using var file = File.Create(Path.Combine(folder.FullName, name));
                write(file);
            }

            Write("steady.vtu", file => VtkWriter.WriteGrid(steady, null, file));
            Write("series.vtu", file => VtkWriter.WriteGrid(heat, null, file));
            var steps = heat.Times.Select((time, step) => (time, $"step & {step}.vtu")).ToList();
            foreach (var (step, (_, name)) in steps.Index())
                Write(name, file => VtkWriter.WriteGrid(heat, step, file));
            Write("steps.pvd", file => VtkWriter.WriteCollection(steps, file));
            using var vtk = Process.Start(new ProcessStartInfo(python, [Repository.PathTo("tests/Morozov.Reports.Tests/read_vtk.py")])
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
            })!;
            var read = JsonElement.Parse(await vtk.StandardOutput.ReadToEndAsync());

            var mean = Linear(0.5 * steady.Values.Domain.Mesh.High);
            double Integral(JsonElement grid, string array) => grid.GetProperty("integrals").GetProperty(array).GetDouble();
            Assert.Equal(size * mean, Integral(read.GetProperty("steady"), "u"), 1e-9);
            Assert.Equal(size * 1.5 / 4, Integral(read.GetProperty("steady"), "omega"), 1e-9);
            Assert.Equal(steady.Values.Data.Count(double.IsNaN), read.GetProperty("steady").GetProperty("missing").GetInt32());
            Assert.Equal([0, 1, 2], read.GetProperty("series").GetProperty("times").Deserialize<double[]>()!);
            Assert.Equal(mean, read.GetProperty("steps")[0].GetProperty("fitted")[1].GetDouble(), 1e-12);
            Assert.All([0, 1, 2], time =>
            {
                var step = read.GetProperty("steps")[time];
                Assert.Equal([time, time], step.GetProperty("times").Deserialize<double[]>()!);
                Assert.Equal(size * (mean + time), Integral(step, "u"), 1e-9);
                Assert.Equal(size * (mean + time), Integral(read.GetProperty("series"), $"u_0{time}"), 1e-9);
            });
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public async Task The_fit_lists_each_reading_with_its_residual()
    {
        var sensors = await RowsOf(FieldRows.Fit(Field(3, "sensors", isHeat: false).Values), "sensor,x,y,z,measured,fitted,residual");
        var nodes = await RowsOf(FieldRows.Fit(Field(1, "boundary", isHeat: true).Values), "x,t,measured,fitted,residual");

        Assert.Equal(["<b>", 2.0, 1.5, 1.0, 2.25, 2.0, 0.25], sensors[1]);
        Assert.Equal([[4.0, 0.0, 4.25, 4.0, 0.25], [4.0, 1.0, 5.25, 5.0, 0.25], [4.0, 2.0, 6.25, 6.0, 0.25]], nodes);
    }

    [Theory]
    [InlineData(1, "sensors", true, "u ± 2 sd", "reconstruction u over time", "t (s)", "<b>")]
    [InlineData(1, "region", true, "data over time", "observed set ω")]
    [InlineData(1, "boundary", false, "observed boundary Γ")]
    [InlineData(2, "sensors", false, "worst: TC1", "y (mm)", "<b>")]
    [InlineData(2, "region", true, "u at the observed nodes")]
    [InlineData(2, "boundary", false, "observed boundary Γ")]
    [InlineData(3, "sensors", true, "sensors at z = 1 mm", "z (mm)", "lines: fitted")]
    [InlineData(3, "region", false, "deviation sd at z = 1 mm", "sd of flux, <b>&")]
    [InlineData(3, "boundary", false, "residual, data − u at z = 1 mm")]
    public void Every_view_is_drawn_for_every_kind_of_observation(int dimension, string observed, bool isHeat, params string[] labels)
    {
        var figure = FieldFigure.Draw(Field(dimension, observed, isHeat, withUnknowns: true), Enum.GetValues<FieldView>());
        var svg = SvgWriter.Write(figure);

        Assert.Superset(
            new HashSet<string>([.. labels, "x (mm)", "deviation sd", "measured and fitted", "flux, <b>&"]),
            XDocument.Parse(svg).Descendants().Select(element => element.Value).ToHashSet());
        Assert.DoesNotContain("NaN", svg);
    }

    [Fact]
    public async Task An_unknown_has_columns_and_arrays_that_hold_it_on_its_own_nodes_alone()
    {
        var field = Field(2, "sensors", isHeat: true, withUnknowns: true);
        using var grid = new MemoryStream();
        VtkWriter.WriteGrid(field, step: 2, grid);

        var rows = await RowsOf(FieldRows.Of(field), "x,y,t,u,exact,error,data,sd,flux_<b>&,flux_<b>&_sd,source_a,source_a_sd");

        Assert.All(rows, row =>
        {
            object?[] Expected(bool isOn) => isOn ? [10 * (double)row[3]!, 0.5] : [null, null];
            Assert.Equal([.. Expected(row[0] is 0.0), .. Expected(row[0] is >= 3.0)], row[8..]);
        });
        var array = XDocument.Parse(Encoding.UTF8.GetString(grid.ToArray())).Descendants("DataArray")
            .Single(data => (string?)data.Attribute("Name") == "flux_<b>&").Value.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var last = rows.Where(row => row[2] is 2.0).Select(row => row[8]);
        Assert.Equal(last, array.Select(text => text == "nan" ? null : (object)Parse(text)));
    }

    [Fact]
    public void An_unknown_on_a_point_runs_over_time_and_one_on_a_boundary_runs_along_it()
    {
        var (bar, plate) = (Field(1, "sensors", true, withUnknowns: true), Field(2, "sensors", true, withUnknowns: true));

        var (end, stretch, side) = (bar.Unknowns[0].Profile(1)!, bar.Unknowns[1].Profile(1)!, plate.Unknowns[0].Profile(1)!);

        Assert.Equal([new(0, 0, 0.5), new(1, 10, 0.5), new(2, 20, 0.5)], end.Lines.Single());
        Assert.Equal([new(3, 40, 0.5), new(3.5, 45, 0.5), new(4, 50, 0.5)], stretch.Lines.Single());
        Assert.StartsWith("distance from (0, 3) in mm", side.Across);
        Assert.Equal(Enumerable.Range(0, 7).Select(i => new ProfilePoint(i / 2.0, (10 * i) - 50, 0.5)), side.Lines.Single());
        Assert.Null(plate.Unknowns[1].Profile(1));
    }

    [Theory]
    [InlineData(3, "z=2.5", "whose z runs from 0 to 2")]
    [InlineData(3, "w=1", "such as z=30")]
    [InlineData(2, "x=1", "this one is 2D")]
    public void A_slice_that_cannot_be_drawn_is_refused(int dimension, string slice, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(
            () => FieldFigure.Draw(Field(dimension, "region", false), solid: new SolidView(SlicePlane.Parse(slice, "--slice")))).Problem);

    private static double Linear(Position place) => place.X - (2 * place.Y) + (3 * place.Z);

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static async Task<List<object?[]>> RowsOf(RowSet rows, string header)
    {
        Assert.Equal(header.Split(','), rows.Columns.Select(column => column.Name));
        return await rows.Rows.ToListAsync();
    }

    /// <summary>u is the linear function plus the time, every reading is a quarter too high, and each unknown is 10 u.</summary>
    private static StudyField Field(int dimension, string observed, bool isHeat, bool withUnknowns = false)
    {
        var mesh = MeshGenerator.Box(new Position(4, dimension > 1 ? 3 : 0, dimension > 2 ? 2 : 0), 0.5);
        var domain = new ObservedMesh(
            mesh,
            [.. Enumerable.Range(0, observed == "region" ? mesh.CellCount : 0).Where(cell => mesh.Centre(mesh.Cells[cell]).X > 2.5)],
            observed == "boundary" ? mesh.Boundaries.Single(boundary => boundary.Name == "right").Facets : [])
        {
            Unit = "mm",
            Sensors = observed == "sensors" ? [new("TC1", 0.25 * mesh.High), new("<b>", 0.5 * mesh.High), new("TC3", mesh.High)] : [],
        };
        var nodes = domain.Cells.Select(cell => mesh.Cells[cell]).Concat(domain.Facets)
            .SelectMany(simplex => simplex.ToArray()).ToHashSet();
        double[] levels = isHeat ? [0, 1, 2] : [0];
        double[] Nodal(Func<int, double, double> value) =>
            [.. levels.SelectMany(time => mesh.Nodes.Select((place, node) => value(node, Linear(place) + time)))];

        FoundUnknown Unknown(string name, UnknownKind kind, Func<Position, bool> holds)
        {
            int[] own = [.. Enumerable.Range(0, mesh.NodeCount).Where(node => holds(mesh.Nodes[node]))];
            double[] series = [.. levels.SelectMany(time => own.Select(node => 10 * (Linear(mesh.Nodes[node]) + time)))];
            return new(name, kind, 1, 1, 1) { Nodes = own, Values = series, Deviations = Array.ConvertAll(series, _ => 0.5) };
        }

        var values = new ScenarioField(
            domain, isHeat ? levels : [], new Outcome { Status = SolveStatus.Solved, Epsilon = 1e-3 },
                Nodal((_, u) => u), Nodal((_, u) => 0.9 * u),
            Nodal((node, u) => nodes.Contains(node) ? u + 0.25 : double.NaN))
        {
            Deviation = Nodal((node, _) => 0.1 + (0.05 * mesh.Nodes[node].X)),
            Unknowns = [Unknown("<b>&", UnknownKind.Flux, place => place.X == 0), Unknown("a", UnknownKind.Source, place => place.X >= 3)],
            Readings = [.. levels.SelectMany(time => domain.Sensors.Select((sensor, index) =>
                new FittedReading(index, time, Linear(sensor.Place) + time + 0.25, Linear(sensor.Place) + time)))],
        };
        return new StudyField(withUnknowns ? values : values with { Unknowns = [] }, ["made by hand"]);
    }
}
