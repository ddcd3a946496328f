using MathNet.Numerics;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>
/// u = e^(−t) X(x) cos y cos z in a box whose conductivity jumps from 1 to 4 at x = 1/2, with a transfer boundary at x = 1. X is
/// cosh(2x + 1/2), and then the solution of X″ = 4X that keeps X and κX′ continuous.
/// </summary>
public class ConvergenceTests
{
    private const double Transfer = 3;

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void A_forward_solution_and_its_flux_converge_at_second_order(int dimension, bool isTimed)
    {
        var errors = Sizes(dimension).Select(cells =>
        {
            var equation = Layers(dimension, cells, isTimed);
            var mesh = equation.Mesh;
            var full = equation with { Conditions = [.. equation.Conditions, new ValueCondition(mesh.Sides("left"), new Field(Exact))] };
            var model = new Model(equation, new RegionObservation([0]));
            var known = model.Known(new() { Twin = new ForwardSolution(full), Probes = [Probe.Flux(mesh.Sides("left"))] });
            var (middle, time) = isTimed ? (cells / 2, 0.5) : (0, 0);
            return (Field: model.Discretisation.Layout!.Whole.Norm(
                [.. known.Exact!.Zip(model.Interpolate(new Field(Exact)), (a, b) => a - b)]),
                Flux: Math.Abs(known.Probes[0].Exact![middle] - Inflow(dimension, time)));
        }).ToList();

        Assert.InRange(Rate(dimension, errors.Select(error => error.Field)), 1.8, 2.2);
        Assert.InRange(Rate(dimension, errors.Select(error => error.Flux)), 1.8, 2.2);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(1, true)]
    public void A_reconstruction_from_exact_readings_converges_at_second_order(int dimension, bool isTimed)
    {
        var errors = Sizes(dimension).Select(cells =>
        {
            var equation = Layers(dimension, cells, isTimed);
            var model = new Model(equation, new RegionObservation(equation.Mesh.CellsWhere(place => place.X < 0.5)));
            var known = model.Known(new() { Exact = new Field(Exact), Target = equation.Mesh.Cells });
            var options = new SolveOptions { Rule = RuleKind.Fixed, Epsilon = Math.Pow(cells, -4) / 100 };
            var result = new TikhonovSolver(model.Discretisation).SimulateField(known, new() { Level = 0 }, 0, options);
            if (!isTimed)
                return result.Outcome.ErrorTargetRel!.Value;

            // No reading can tell of the hidden half at the last moment, so the error is taken half way through.
            var middle = (cells / 2 * (cells + 1))..((cells / 2 * (cells + 1)) + cells + 1);
            return Distance.Chebyshev(known.Exact![middle], result.Solution![middle]);
        });

        Assert.InRange(Rate(dimension, errors), 1.7, 2.4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Each_refinement_of_a_twin_divides_its_error_by_about_four(int dimension)
    {
        var equation = Layers(dimension, 6, isTimed: dimension < 3);
        equation =
            equation with { Conditions = [.. equation.Conditions, new ValueCondition(equation.Mesh.Sides("left"), new Field(Exact))] };
        var exact = new P1Space(equation.Mesh).Interpolate(new Field(Exact), TimeGrid.LevelsOf(equation.Time));

        double Error(int refinements) => Distance.Euclidean(new ForwardSolution(equation, refinements).Values(), exact);

        Assert.InRange(Error(0) / Error(1), 2.8, 5.5);
        Assert.InRange(Error(1) / Error(2), 2.8, 5.5);
    }

    [Theory]
    [InlineData(0, -30)]
    [InlineData(5, 0)]
    public void Advection_and_a_wave_number_match_their_closed_forms(double velocity, double reaction)
    {
        double Solution(Position place) => velocity > 0 ? Math.Exp(velocity * (place.X - 1)) : Math.Sin(Math.Sqrt(-reaction) * place.X);
        var mesh = Parts.Box(1, 400);
        var equation = new Equation(mesh)
        {
            Velocity = [velocity],
            Reaction = reaction,
            Conditions = [new ValueCondition(mesh.Outline, new(Solution))],
        };

        Assert.All(new ForwardSolution(equation).Values().Zip(mesh.Nodes), node => Assert.Equal(Solution(node.Second), node.First, 2e-4));
    }

    [Fact]
    public void A_steady_twin_with_a_flux_on_every_side_is_refused_even_if_the_fluxes_balance()
    {
        var mesh = Parts.Box(2, 6);
        var equation = new Equation(mesh) { Conditions = [new FluxCondition(mesh.Outline, 0)] };

        Assert.Contains("do not determine one", Assert.Throws<InputException>(() => new ForwardSolution(equation)).Message);
    }

    private static int[] Sizes(int dimension) => dimension == 3 ? [4, 8, 12] : [16, 24, 32];

    private static double Rate(int dimension, IEnumerable<double> errors) =>
        -Fit.Line([.. Sizes(dimension).Select(cells => Math.Log(cells))], [.. errors.Select(error => Math.Log(error))]).B;

    private static double Conductivity(Position place) => place.X < 0.5 ? 1 : 4;

    /// <summary>X and X′.</summary>
    private static (double Value, double Slope) Profile(double x)
    {
        var (at, slope, s) = (Math.Cosh(1.5), 2 * Math.Sinh(1.5) / 4, 2 * (x - 0.5));
        return x < 0.5 ? (Math.Cosh((2 * x) + 0.5), 2 * Math.Sinh((2 * x) + 0.5))
            : ((at * Math.Cosh(s)) + (slope / 2 * Math.Sinh(s)), (2 * at * Math.Sinh(s)) + (slope * Math.Cosh(s)));
    }

    private static double Exact(Position place, double t) => Math.Exp(-t) * Profile(place.X).Value * Math.Cos(place.Y) * Math.Cos(place.Z);

    private static double Inflow(int dimension, double t) => -Math.Exp(-t) * Profile(0).Slope * Math.Pow(Math.Sin(1), dimension - 1);

    /// <summary>Everything is known but the left side. The reaction is what makes u a solution.</summary>
    private static Equation Layers(int dimension, int cells, bool isTimed)
    {
        var mesh = Parts.Box(dimension, cells);
        var sideways = new Field((place, t) => -Conductivity(place) * Math.Tan(1) * Exact(place, t));
        var ambient = new Field((place, t) => Exact(place, t) * (1 + (4 * Profile(1).Slope / (Transfer * Profile(1).Value))));
        return new Equation(mesh)
        {
            Time = isTimed ? new TimeGrid(1, cells) : null,
            Initial = new Field(Exact),
            Conductivity = new Field(Conductivity),
            Capacity = 2,
            Reaction = new Field(place => (Conductivity(place) * (5 - dimension)) + (isTimed ? 2 : 0)),
            Conditions =
            [
                new TransferCondition(mesh.Sides("right"), Transfer, ambient),
                new FluxCondition(mesh.Sides("bottom", "front"), 0),
                new FluxCondition(mesh.Sides("top", "back"), sideways),
            ],
        };
    }
}
