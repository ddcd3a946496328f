using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>Manufactured solutions: with the right ℓ, exact data are fitted at the second order in h.</summary>
public class RightHandSideTests
{
    [Theory]
    [InlineData("laplace")]
    [InlineData("cauchy")]
    [InlineData("heat")]
    public void The_misfit_of_a_manufactured_solution_vanishes_at_second_order(string kind)
    {
        var misfits = new[] { 4, 8, 16 }.Select(cells => Misfit(Manufacture(kind, cells, withLoad: true))).ToArray();

        Assert.InRange(Math.Log2(misfits[0] / misfits[1]), 1.4, 2.6);
        Assert.InRange(Math.Log2(misfits[1] / misfits[2]), 1.4, 2.6);
        Assert.True(Misfit(Manufacture(kind, 16, withLoad: false)) > 30 * misfits[2]);
    }

    [Theory]
    [InlineData("laplace", 16)]
    [InlineData("cauchy", 16)]
    [InlineData("heat", 4)]
    public void The_right_hand_side_brings_the_reconstruction_nearer(string kind, int cells)
    {
        Assert.True(Error(withLoad: true) < Error(withLoad: false) / 3);

        double Error(bool withLoad)
        {
            var known = Manufacture(kind, cells, withLoad);
            var options = new SolveOptions { Rule = RuleKind.Fixed, Epsilon = 1e-6 };
            return new MorozovSolver(known.Problem).Simulate(
                known, new NoiseOptions { Level = 0 }, 0, 1, options).Outcomes[0].ErrorH1!.Value;
        }
    }

    [Fact]
    public void A_field_that_is_not_finite_is_refused_with_its_place()
    {
        var error = Assert.Throws<InputException>(() => new KnownFields(Setups.Problem("laplace", 4), (x, y, _) => 1 / (x + y)));

        Assert.Contains("solution is Infinity at x = 0, y = 0", error.Message);
    }

    [Fact]
    public void A_flux_is_refused_outside_the_cauchy_problem() =>
        Assert.Throws<InputException>(() => new KnownFields(Setups.Problem("laplace", 4), flux: (_, _, _) => 1));

    /// <summary>(Bu − ℓ, μ) for the interpolant u and a smooth μ that vanishes where multipliers do.</summary>
    private static double Misfit(KnownFields known)
    {
        var inversion = new MorozovSolver(known.Problem).Core.Pose(known.Values, null, isMeasured: false, default);
        var image = new double[inversion.Forward.DataSize];
        inversion.Forward.Apply(known.Exact, image);
        var smooth = known.Problem.Interpolate((x, y, t) =>
            (1 - x) * (1 - y) * (known.Problem is CauchyProblem ? 1 : x * y) * (known.Problem is HeatProblem ? t * (0.5 - t) : 1));
        double[] test = [.. known.Problem.Model.Discretisation.Layout!.Free.Select(node => smooth[node]),
            .. new double[inversion.Forward.ObservedCount]];
        return Math.Abs(inversion.Forward.DataGram.Inner(test, [.. image.Zip(inversion.Clean.Data, (a, b) => a - b)]));
    }

    /// <summary>u = exp(x + 2y − t), observed on two sides for Cauchy, so that the flux jumps at their corner.</summary>
    private static KnownFields Manufacture(string kind, int cells, bool withLoad)
    {
        static double U(double x, double y, double t) => Math.Exp(x + (2 * y) - t);
        var mesh = Setups.Grid(cells, 1, (x, y) => x < 0.25 || y < 0.25 || y > 0.75 ? 1 : 0);
        Edge[] sides = [.. mesh.Outline.Where(edge => mesh.X[edge.A] + mesh.X[edge.B] == 0 || mesh.Y[edge.A] + mesh.Y[edge.B] == 0)];
        AssimilationProblem problem = kind switch
        {
            "laplace" => new LaplaceProblem(mesh, Setups.ObservedTriangles(mesh)),
            "cauchy" => new CauchyProblem(mesh, sides),
            _ => new HeatProblem(mesh, Setups.ObservedTriangles(mesh), 0.5, cells / 2),
        };
        return !withLoad ? new KnownFields(problem, U) : new KnownFields(
            problem, U,
            source: (x, y, t) => (kind == "heat" ? -6 : -5) * U(x, y, t),
            flux: kind == "cauchy" ? (x, y, t) => (y == 0 ? -2 : -1) * U(x, y, t) : null);
    }
}
