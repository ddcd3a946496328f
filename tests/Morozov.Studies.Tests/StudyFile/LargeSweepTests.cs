using Morozov.Numerics;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations.Inputs;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.StudyFile;

/// <summary>Studies that are too large for every part to be tried on its own mesh.</summary>
public class LargeSweepTests
{
    private const string Twin = """

        boundary: {left+right: {flux: 0}, bottom: {transfer: 2000, ambient: 293}}
        truth: {boundary: {top: {flux: 2e4}}, refine: 0}
        noise: {sigma: 0.2}
        """;

    /// <summary>An axis that uses up the trials, to stand after one whose later values are then spared theirs.</summary>
    private const string Materials = "\nequation: {conductivity: {from: 40, to: 50, points: 150}}";

    [Fact]
    public void A_large_box_is_counted_without_its_mesh()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        var study = Load.Study(Solid("x: 110, y: 100, z: 60", h: 1.2, sensor: "x: 10, y: 22, z: 10"));

        // Its two million cells alone would take 46 MB, and making them many times that.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
        Assert.Equal(93 * 85 * 51, Assert.Single(study.Points).Nodes);
    }

    [Fact]
    public void A_coarser_mesh_gives_the_counts_of_the_true_one()
    {
        var study = Load.Study(Solid("x: 40, y: 30, z: 10", h: 1, sensor: "x: 10, y: 22, z: 5").Replace("h: 1", "refine: 1, h: 1"));

        Assert.Equal(81 * 61 * 21, study.Points[0].Size.Inputs!.Nodes);
        AssertSizeIsTrue(study.Points[0]);
    }

    [Theory]
    [InlineData(60.5, true)]
    [InlineData(64, false)]
    public void A_sensor_is_near_a_large_box_by_the_size_of_its_true_cells(double z, bool isNear)
    {
        var text = Solid("x: 110, y: 100, z: 60", h: 1.2, sensor: FormattableString.Invariant($"x: 10, y: 22, z: {z}"));

        if (isNear)
            Assert.Contains(Load.Study(text).Notices, notice => notice.Contains("moved to the nearest point", StringComparison.Ordinal));
        else
            Assert.Contains("4 mm outside the part", Load.Error(text).Message);
    }

    [Fact]
    public void Scenarios_that_are_spared_a_trial_have_their_own_sizes_and_settings()
    {
        static string Text(string x, string materials) =>
            $"domain: {{box: {{x: {x}, y: 100}}, unit: mm, h: 1, sensors: [{{x: 10, y: 22}}]}}{materials}{Twin}";

        var study = Load.Study(Text("[200, 150, 100, 110]", Materials));

        Assert.Contains(study.Facts, fact => fact.Contains("tried on a mesh", StringComparison.Ordinal));
        Assert.Equal(600, study.Ids().Distinct().Count());
        foreach (var point in new[] { study.Points[149], study.Points[299], study.Points[450], study.Points[599] })
        {
            var (x, conductivity) = (point.Coordinates[0]!.Label, point.Coordinates[1]!.Label);
            Assert.Equal(Load.Single(Text(x, $"\nequation: {{conductivity: {conductivity}}}")), point.Scenario);
            AssertSizeIsTrue(point);
        }
    }

    [Fact]
    public void A_sensor_outside_a_box_is_found_in_a_scenario_that_has_no_trial()
    {
        var usual = string.Join(", ", Enumerable.Range(0, 150).Select(step => 200 + step));
        var text = $$"""
            domain: {box: {x: [100, {{usual}}, 140], y: 70}, unit: mm, h: 1, sensors: [{x: [10, {{usual}}, 150], y: 22}]}
            zip: [domain.box.x, domain.sensors.1.x]
            equation: {conductivity: 45}
            """;

        Assert.Contains("at (150, 22) lies 10 mm outside", Load.Error(text + Twin).Message);
    }

    [Fact]
    public void A_sensor_in_a_hole_is_found_likewise()
    {
        var usual = string.Join(", ", Enumerable.Range(0, 3000).Select(step => FormattableString.Invariant($"{step / 200.0}")));
        var text = $$"""
            domain: {mesh: mesh.msh, unit: mm, sensors: [{x: [180, {{usual}}, 155], y: 50}]}
            equation: {conductivity: 45}
            solution: x
            formulation: mixed
            noise: {sigma: 0.2}
            """;
        var plate = new InputFile("mesh.msh", File.ReadAllBytes(Repository.PathTo("tests", "unknowns", "plate-pipe", "mesh.msh")));

        var error = Assert.Throws<InputException>(() => StudyLoader.Parse(text, Load.FileName, [plate]));

        Assert.Matches(@"at \(155, 50\) lies .* outside", error.Message);
    }

    [Fact]
    public void The_end_of_an_axis_has_a_trial_however_late_it_comes()
    {
        var text = "temperature: kelvin\ndomain: {box: {x: 200, y: 100}, unit: mm, h: 1, sensors: [{x: 10, y: 22}]}"
            + Twin.Replace("293", "[293, 280, 270, -1]") + Materials;

        Assert.Contains("below absolute zero", Load.Error(text).Message);
    }

    [Fact]
    public void A_long_range_keeps_its_order_and_labels()
    {
        var study = Load.Study("solution: cubic\nnoise: {level: [1%, 2%], seed: {from: 1, to: 10001}}");

        Assert.Equal(["2%", "7"], study.Points[10_007].Coordinates.Select(value => value!.Label));
        Assert.Equal(Load.Single("solution: cubic\nnoise: {level: 2%, seed: 7}"), study.Points[10_007].Scenario);
        Assert.Equal(Enumerable.Range(1, 10_001).Select(seed => $"{seed}"), study.ValuesOn(1).Select(value => value.Label));
    }

    [Fact]
    public void Checking_tells_its_progress_and_stops_when_it_is_called_off()
    {
        var (path, heard) = (Path.GetTempFileName(), new List<(int, int)>());
        File.WriteAllText(path, "solution: cubic\nnoise: {level: 1%, seed: {from: 1, to: 1000}}");
        using var leaving = new CancellationTokenSource();
        void Hear(int done, int total)
        {
            heard.Add((done, total));
            if (done == 2)
                leaving.Cancel();
        }

        Assert.Throws<OperationCanceledException>(() => StudyLoader.Load(path, Hear, leaving.Token));
        File.Delete(path);

        Assert.Equal([(0, 1000), (1, 1000), (2, 1000)], heard);
    }

    private static string Solid(string sides, double h, string sensor) =>
        FormattableString.Invariant($"domain: {{box: {{{sides}}}, unit: mm, h: {h}, sensors: [{{{sensor}}}]}}")
        + "\nequation: {conductivity: 45}" + Twin.Replace("left+right", "left+right+front+back");

    private static void AssertSizeIsTrue(StudyPoint point)
    {
        var domain = DomainBuilder.Build(point.Scenario, [], default);
        var (counted, found) = (new InputPart(point.Scenario, [], domain).Size(), point.Size.Inputs!);

        Assert.Equal((domain.Mesh.NodeCount, counted.Nodes, counted.Halvings), (point.Nodes, found.Nodes, found.Halvings));
        var bytes = ScenarioCost.EstimateBytes(point.Scenario, point.Size with { Inputs = counted });
        Assert.InRange(point.MemoryBytes, 0.9 * bytes, 1.1 * bytes);
    }
}
