using System.Text.Json;
using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Tables;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

public class DeltaTests
{
    [Theory]
    [InlineData("laplace-disk", ProblemKind.Laplace)]
    [InlineData("laplace-exterior", ProblemKind.Laplace)]
    [InlineData("cauchy-bottom", ProblemKind.Cauchy)]
    [InlineData("heat-disk", ProblemKind.Heat)]
    public void A_level_is_relative_to_the_reference_norm_of_the_data(string name, ProblemKind problem)
    {
        InputFile Open(string file) => new(file, File.ReadAllBytes(Repository.PathTo("tests/reference", name, file)));
        var mesh = Open("mesh.msh");
        var domain = DomainBuilder.Build(Variants.OnMesh(problem, mesh, "1"), [mesh], default);
        double[] times = problem == ProblemKind.Heat ? [.. Enumerable.Range(0, 9).Select(step => step / 16.0)] : [];
        using var expected = JsonDocument.Parse(Open("expected.json").Content);

        var data = Measurements.Read(Open("data.csv"), domain, times, new());

        Assert.Empty(data.Notices);
        Assert.Equal(0.05 * expected.RootElement.GetProperty("data_norm").GetDouble(), data.DeltaFor(level: 0.05), 1e-10);
        Assert.Equal(0.25, data.DeltaFor(delta: 0.25));
        Assert.Same(data, Measurements.Read(Open("data.csv"), domain, times, new()));
    }

    [Fact]
    public void A_deviation_at_the_nodes_gives_the_documented_delta()
    {
        var sides = Sides("bottom+top");
        var area = InDisk.Cells.Sum(cell => InDisk.Mesh.Measure(InDisk.Mesh.Cells[cell]));
        var timed = from place in InDisk.Places()
                    from t in new[] { 0, 1, 2 }
                    select FormattableString.Invariant($"{place.X},{place.Y},{t},1\n");

        Assert.Equal(0.1 * Math.Sqrt(area / 2), Read(Table(InDisk.Places(), Wave), InDisk).DeltaFor(sigma: 0.1), 1e-14);
        Assert.Equal(0.1 * Math.Sqrt(2 * 2.0 / 3), Read(Table(sides.Places(), Wave), sides).DeltaFor(sigma: 0.1), 1e-14);
        var overTime = Read("x,y,t,value\n" + string.Concat(timed), InDisk, 0, 1, 2);
        Assert.Equal(0.1 * Math.Sqrt(area * 2 / 3), overTime.DeltaFor(sigma: 0.1), 1e-14);
    }

    /// <summary>The readings are linear in the data, so the expected squared norm is the sum over unit impulses.</summary>
    [Fact]
    public void A_column_of_deviations_is_carried_through_interpolation()
    {
        var sensors = Grid(6).ToList();
        static double Deviation(double x) => 0.1 + x;
        var impulses = sensors.Select(sensor =>
            Read(Table(sensors, (x, y) => (x, y) == sensor ? Deviation(x) : 0), InDisk).DeltaFor(level: 1));
        var rows = sensors.Select(sensor => FormattableString.Invariant($"{sensor.X},{sensor.Y},1,{Deviation(sensor.X)}\n"));

        var delta = Read("x,y,value,Std. dev.\n" + string.Concat(rows), InDisk).DeltaFor();

        Assert.Equal(Math.Sqrt(impulses.Sum(norm => norm * norm)), delta, 1e-12);
    }

    [Fact]
    public void A_missing_or_negative_deviation_matters_only_when_it_is_used()
    {
        var data = Read("x,y,value,sigma\n0,0,1,0.1\n1,0,1,-0.1\n0,1,1,0.1\n1,1,1,0.1\n", Sides("bottom"));

        Assert.Equal(0.5, data.DeltaFor(level: 0.5), 1e-14);
        Assert.Equal(3, Assert.Throws<InputException>(() => data.DeltaFor()).Line);
        Assert.Null(Read(Table(Grid(3), Wave), InDisk).Delta(default, 0));
    }
}
