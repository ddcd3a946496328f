using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Inputs;

/// <summary>Faulty readings are named and do little harm, and sound ones are left alone.</summary>
public class ScreeningTests
{
    private static readonly InputProblem Wall =
        InputParts.Wall(depths: [0.003, 0.005, 0.007, 0.009, 0.011]).Heated("left", new Field((_, t) => InputParts.Pulse(t)));

    private static readonly InputSolver Solver = new(Wall);

    [Fact]
    public void Sound_readings_get_no_remark() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var outcome = Solver.Reconstruct(new Measurement(Wall.Readings(0.05, seed), seed % 2 == 0 ? 0.05 : null)).Outcome;
        Assert.Equal((null, null), (outcome.Warning, outcome.Message));
        Near.Equal(0.05, outcome.Sigma, 0.15);
    });

    /// <summary>Exact readings of u = x + t/3600, an hour apart, on a part that settles in a second and whose start is unknown.</summary>
    [Fact]
    public void Readings_that_are_calmer_than_stated_get_no_remark_in_a_record_far_longer_than_the_parts_lag()
    {
        var mesh = Parts.Box(2, 12, 1);
        Position[] places = [new(0.2, 0.2), new(0.7, 0.2), new(0.45, 0.6)];
        PointReading[] readings = [.. Enumerable.Range(0, 72).Select(k => new PointReading(k % 3, 3600 * (k / 3)))];
        var equation = new Equation(mesh) { Time = new TimeGrid(82800, 23), Conditions = [new FluxCondition(mesh.Sides("top"), 0)] };
        var problem = new InputProblem(equation, new PointObservation(places) { Readings = readings })
        {
            Unknowns =
            [
                .. ((string[])["left", "right", "bottom"]).Select(side => new Unknown(side, UnknownKind.Flux, mesh.Sides(side))),
                new Unknown("initial", UnknownKind.Initial, mesh.Cells),
            ],
            Probes = [Probe.At(new Position(0.9, 0.4))],
        };

        var result = new InputSolver(problem)
            .Reconstruct(new Measurement(Array.ConvertAll(readings, one => places[one.Sensor].X + (one.Time / 3600)), 0.02));

        Assert.Equal((null, null), (result.Outcome.Warning, result.Outcome.Message));
        Near.Equal(23.9, result.Probes[0].Values[^1], 1e-3);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(-900)]
    public void A_wild_reading_is_left_out_and_named(double excess)
    {
        var result = Faulty((i, value) => i == 150 ? value + excess : value);
        Assert.StartsWith("Left out as wild: sensor 1 at t = 62 reads", result.Outcome.Message);
        Assert.Null(result.Outcome.Warning);
        Assert.Equal(Faulty((i, value) => i == 150 ? double.NaN : value).Probes[0].Values, result.Probes[0].Values);
    }

    [Fact]
    public void A_short_burst_of_real_heat_is_not_taken_for_a_wild_reading()
    {
        var burst = InputParts.Wall(depths: [0.001]).Heated("left", new Field((_, t) => 3e4 * Math.Max(0, 1 - (Math.Abs(t - 60) / 2))));
        var result = new InputSolver(burst).Reconstruct(new Measurement(burst.Readings(0.02), 0.02));
        Assert.Contains("has a jump", result.Outcome.Message);
        Assert.DoesNotContain("Left out", result.Outcome.Message);
        Assert.Equal(3e4, result.Probes[0].Values[30], 300.0);
        Near.Equal(3e4 * 2, 2 * result.Probes[0].Values.Sum(), 0.05);
    }

    [Theory]
    [InlineData("offset", "Sensor 3 reads 0.")]
    [InlineData("gain", "Sensor 3 ")]
    [InlineData("noise", "Sensor 3 scatters")]
    public void A_sensor_that_disagrees_is_named(string fault, string warning)
    {
        var result = Faulty((i, value) => i % 5 != 2 ? value : fault switch
        {
            "offset" => value + 0.8,
            "gain" => 20 + (1.05 * (value - 20)),
            _ => value + (0.6 * Math.Sin(i * i)),
        });
        Assert.StartsWith(warning, result.Outcome.Warning);
    }

    [Fact]
    public void Offsets_of_all_sensors_are_found_and_the_band_still_holds()
    {
        double[] offsets = [0.3, -0.25, 0.2, -0.3, 0.25];
        var result = Faulty((i, value) => value + offsets[i % 5]);
        Assert.Contains("each is off by about 0.2", result.Outcome.Message);
        Assert.Equal(0.05, result.Outcome.Sigma);
        Assert.InRange(result.Probes[0].Coverage(), 0.9, 1);
    }

    [Fact]
    public void A_sigma_that_is_too_small_is_raised_with_both_values()
    {
        var result = Solver.Reconstruct(new Measurement(Wall.Readings(0.05), 0.005));
        Near.Equal(0.05, result.Outcome.Sigma, 0.1);
        Assert.Matches(@"raised from 0\.005 to 0\.0[45].*time\.steps", result.Outcome.Warning);
        Assert.InRange(result.Probes[0].Coverage(), 0.9, 1);
    }

    [Fact]
    public void A_steady_sensor_that_no_spot_explains_is_left_out()
    {
        var bar = InputParts.Bar(14, depth: 12).Heated("top", new Field(place => 3e4 + (200 * place.X)));
        var readings = bar.Readings(0.05);
        readings[5] += 8;
        var result = new InputSolver(bar).Reconstruct(new Measurement(readings, 0.05));
        Assert.Matches("^Sensor 6 reads (7.9|8).*left out", result.Outcome.Warning);
        Assert.Equal(1, result.Probes[1].Coverage());
        Assert.InRange(result.Probes[1].Deviations[0], 0, 0.5);
    }

    [Fact]
    public void A_steady_sensor_under_a_real_hot_spot_is_kept()
    {
        var bar = InputParts.Bar(10, depth: 1).Heated("top", new Field(place => 1e4 + (3e5 * Math.Exp(-Math.Pow((place.X - 55) / 2, 2)))));
        var result = new InputSolver(bar).Reconstruct(new Measurement(bar.Readings(0.05), 0.05));
        Assert.Null(result.Outcome.Message);
        Near.Equal(result.Probes[0].Exact![0], result.Probes[0].Values[0], 0.05);
    }

    private static Reconstruction Faulty(Func<int, double, double> change) =>
        Solver.Reconstruct(new Measurement([.. Wall.Readings(0.05).Select((value, i) => change(i, value))], 0.05));
}
