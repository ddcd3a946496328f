using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Inputs;

/// <summary>A heater that is switched on and off, with readings from the wall's eigenfunction series.</summary>
public class JumpTests
{
    private const double Flux = 2e4, Sigma = 0.05, Thickness = 0.012, Biot = 400 * Thickness / 16;

    private static readonly InputProblem Wall = InputParts.Wall();
    private static readonly InputSolver Solver = new(Wall);
    private static readonly InputSolver Smooth = new(Wall with
    {
        Unknowns = [new Unknown("torch", UnknownKind.Flux, Wall.Equation.Mesh.Sides("left")) { Duration = 8 }],
    });

    /// <summary>The roots of β tan β = Bi.</summary>
    private static readonly double[] Roots = [.. Enumerable.Range(0, 400).Select(n =>
        Brent.FindRoot(beta => (beta * Math.Sin(beta)) - (Biot * Math.Cos(beta)), n * Math.PI, (n + 0.5) * Math.PI, 1e-9))];

    [Theory]
    [InlineData(31, 81)]
    [InlineData(30.3, 79.6)]
    [InlineData(44, 70.9)]
    public void A_switched_flux_is_level_between_its_jumps_and_its_band_holds_at_them(double on, double off)
    {
        var result = Solver.Reconstruct(new Measurement(Readings(on, off), Sigma), detail: Detail.Deviations);

        var (flux, face) = (result.Probes[0], result.Probes[1]);
        var levels = Enumerable.Range(0, 61).Select(level => (Level: level, Time: 2.0 * level)).ToList();
        double Error(int level) => flux.Values[level] - (Flux * (Math.Sign((2 * level) - on) - Math.Sign((2 * level) - off)) / 2);
        Assert.Matches("^The unknown '.*' has a jump from t = .*, one from t = ", result.Outcome.Message);
        Assert.Null(result.Outcome.Warning);

        // A stated duration allows no jump.
        var smooth = Smooth.Reconstruct(new Measurement(Readings(on, off), Sigma));
        var calm = levels.Where(at => Math.Min(Math.Abs(at.Time - on), Math.Abs(at.Time - off)) > 5).Select(at => at.Level).ToList();
        var blurred = calm.Select(level => Error(level) + smooth.Probes[0].Values[level] - flux.Values[level]).RootMeanSquare();
        Assert.Null(smooth.Outcome.Message);
        Assert.InRange(calm.Select(Error).RootMeanSquare(), 0, blurred / 3);
        Assert.All(levels, at => Assert.InRange(Math.Abs(Error(at.Level)), 0, 3 * flux.Deviations[at.Level]));
        var held = levels[1..].Count(at => Math.Abs(face.Values[at.Level] - U(0, at.Time, on, off)) <= 2 * face.Deviations[at.Level]);
        Assert.InRange(held / 60.0, 0.85, 1);
        Assert.Equal(JumpTiming.Cause, flux.Budget.MaxBy(share => share.Share)!.Cause);

        // The field's band comes from draws, and the probe's from the filter.
        Assert.All(levels, at => Near.Equal(flux.Deviations[at.Level], result.Unknowns[0].Deviations![at.Level], 0.1));
    }

    [Fact]
    public void A_smooth_flux_gets_no_jump()
    {
        var pulse = Wall.Heated("left", new Field((_, t) => 3e4 * Math.Exp(-Math.Pow((t - 50) / 10, 2))));

        Assert.All(Enumerable.Range(0, 5), seed =>
            Assert.Null(Solver.Reconstruct(new Measurement(pulse.Readings(Sigma, seed), Sigma)).Outcome.Message));
    }

    private static double[] Readings(double on, double off)
    {
        var random = new Random(3);
        return [.. Enumerable.Range(1, 60).Select(k => U(0.004, 2 * k, on, off) + Normal.Sample(random, 0, Sigma))];
    }

    private static double U(double x, double time, double on, double off) => 20 + (Flux * (Rise(x, time - on) - Rise(x, time - off)));

    /// <summary>To a unit flux from t = 0: the steady line, less Σ cos(βx/L) exp(−λt)/(cNλ).</summary>
    private static double Rise(double x, double time) => time <= 0 ? 0 : (1 / 400.0) + ((Thickness - x) / 16) - Roots.Sum(beta =>
    {
        var (rate, norm) = (16 / 3.9e6 * Math.Pow(beta / Thickness, 2), Thickness / 2 * (1 + (Math.Sin(2 * beta) / (2 * beta))));
        return Math.Cos(beta * x / Thickness) * Math.Exp(-rate * time) / (3.9e6 * norm * rate);
    });
}
