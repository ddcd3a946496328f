using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>
/// Seeded parts with materials, conditions and every kind of observation, in one to three dimensions, steady and in time.
/// </summary>
public class GeneralProblemTests
{
    private const double Tolerance = 1e-6;
    private static readonly NoiseOptions Noise = new() { Sigma = 0.3, Model = NoiseModel.Gaussian, Seed = 3 };
    private static readonly SolveOptions Options = new() { Tau = 1.3, Curve = [1e-7, 1e-5, 1e-3, 10] };

    public static TheoryData<int> Seeds() => [.. Enumerable.Range(0, 18)];

    /// <summary>These parts are small, so a simulation takes a complete basis, and its readings, solved again, take Lanczos.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Both_paths_agree_with_the_dense_definition(int seed)
    {
        var (model, known, solver) = Parts.Random(seed, offset: 273, smoothness: seed % 2 * 0.2);
        var discretisation = model.Discretisation;
        var simulated = solver.SimulateField(known, Noise, seed, Options);
        var dense = new DenseProblem(discretisation, known, simulated.Readings);
        double Error(Vector<double> u) => discretisation.ErrorNorm.Norm([.. u.Zip(known.Exact!, (a, b) => a - b)]);

        foreach (var result in new[] { simulated, solver.Reconstruct(new(simulated.Readings, simulated.Outcome.Delta), Options, known) })
        {
            Assert.Equal(SolveStatus.Solved, result.Outcome.Status);
            var u = dense.Solution(result.Outcome.Epsilon!.Value);
            Near.Equal(1.3 * discretisation.DeltaOf(0.3), discretisation.Unit * dense.Discrepancy(u), Tolerance);
            Near.Equal(discretisation.Unit * dense.Discrepancy(u), result.Outcome.Discrepancy, Tolerance);
            Near.Equal(Math.Sqrt(dense.Penalty(u)), result.Outcome.SolutionNorm, Tolerance);
            Near.Equal(Error(u), result.Outcome.ErrorH1, Tolerance);
            Assert.InRange(Distance.Chebyshev([.. u], result.Solution), 0, Tolerance * (u.Max() - u.Min()));
            foreach (var (i, epsilon) in Options.Curve.Index())
            {
                Near.Equal(discretisation.Unit * dense.Discrepancy(dense.Solution(epsilon)), result.CurveDiscrepancy[i], Tolerance);
                Near.Equal(Error(dense.Solution(epsilon)), result.CurveError![i], Tolerance);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_change_of_unit_and_of_offset_changes_no_answer(int seed)
    {
        Reconstruction Solve(double unit, double offset)
        {
            var (_, known, solver) = Parts.Random(seed, unit, offset);
            return solver.SimulateField(known, Noise, 0, Options);
        }

        var (metres, millimetres) = (Solve(1, 0), Solve(1e-3, 273.15));

        Near.Equal(metres.Outcome.Epsilon, millimetres.Outcome.Epsilon, Tolerance);
        Near.Equal(metres.Outcome.Delta, millimetres.Outcome.Delta, Tolerance);
        Near.Equal(metres.Outcome.ErrorH1, millimetres.Outcome.ErrorH1, Tolerance);
        Near.Equal(metres.Outcome.ErrorTargetRms, millimetres.Outcome.ErrorTargetRms, Tolerance);
        Assert.All(metres.Solution!.Zip(millimetres.Solution!), u => Assert.Equal(u.First + 273.15, u.Second, 1e-5));
        Assert.All(metres.Probes[0].Values.Zip(millimetres.Probes[0].Values), flux => Near.Equal(flux.First, flux.Second, 1e-5));
        Assert.All(metres.Probes[0].Deviations.Zip(millimetres.Probes[0].Deviations), sd => Near.Equal(sd.First, sd.Second, 1e-5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_fluxes_through_all_sides_balance_the_source(int dimension)
    {
        var mesh = Parts.Box(dimension, 5, side: 2);
        var equation = new Equation(mesh)
        {
            Conductivity = new Field(place => 1 + place.X),
            Source = new Field(place => place.X),
            Conditions =
            [
                new TransferCondition(mesh.Sides("right"), 2, new Field(place => place.Y)),
                new FluxCondition(mesh.Sides("top", "back"), 0.25),
                new ValueCondition(mesh.Sides("bottom", "front"), 1),
            ],
        };
        var twin = new ForwardSolution(
            equation with { Conditions = [.. equation.Conditions, new ValueCondition(mesh.Sides("left"), 3)] }, 1);
        var model = new Model(equation, new RegionObservation(mesh.CellsWhere(_ => true)));
        var probes = mesh.Boundaries.Select(side => Probe.Flux(side.Facets)).ToList();
        var unrefined = new ForwardSolution(
            equation with { Conditions = [new ValueCondition(mesh.Sides("left"), 3), .. equation.Conditions] });
        var options = new SolveOptions { Rule = RuleKind.Fixed, Epsilon = 1e-10 };

        var exact = model.Known(new() { Twin = twin, Probes = probes }).Probes.Select(probe => probe.Exact![0]).ToList();
        var found = new TikhonovSolver(model.Discretisation)
            .SimulateField(model.Known(new() { Twin = unrefined, Probes = probes }), new() { Level = 0 }, 0, options).Probes;

        var heat = Math.Pow(2, dimension);
        Near.Equal(-heat, exact.Sum(), 1e-10);
        Near.Equal(-heat, found.Sum(probe => probe.Values[0]), 1e-6);
        if (dimension > 1)
            Near.Equal(0.25 * heat / 2, found[mesh.Boundaries.Select(side => side.Name).ToList().IndexOf("top")].Values[0], 1e-12);
    }

    [Fact]
    public void In_time_the_fluxes_balance_the_heat_that_is_stored()
    {
        var mesh = Parts.Box(1, 10, side: 0.01);
        var equation = new Equation(mesh) { Time = new TimeGrid(50, 10), Conductivity = 15, Capacity = 4e6 };
        var model = new Model(equation, new RegionObservation(mesh.CellsWhere(_ => true)));
        // u = t + ρx²/2κ is warmed at 1 K/s, all through the right side.
        var exact = new Field((place, t) => t + (4e6 * place.X * place.X / 30));

        var known = model.Known(new() { Exact = exact, Probes = [Probe.Flux(mesh.Sides("left")), Probe.Flux(mesh.Sides("right"))] });

        Assert.All(known.Probes[0].Exact!, flux => Assert.Equal(0, flux, 1e-6));
        Assert.All(known.Probes[1].Exact!, flux => Near.Equal(4e6 * 0.01, flux, 1e-10));
    }

    [Theory]
    [InlineData(0, MethodKind.DualGradient)]
    [InlineData(2, MethodKind.DualFixedPoint)]
    [InlineData(4, MethodKind.DualGradient)]
    [InlineData(7, MethodKind.DualFixedPoint)]
    public void The_dual_methods_and_the_mean_projector_work_with_any_part(int seed, MethodKind method)
    {
        var (_, known, solver) = Parts.Random(seed, offset: 273);
        var options = new SolveOptions { Tau = 1.3, Projector = ProjectorKind.Mean };

        var (primal, dual) =
            (solver.SimulateField(known, Noise, 0, options), solver.SimulateField(known, Noise, 0, options with { Method = method }));

        Near.Equal(primal.Outcome.Epsilon, dual.Outcome.Epsilon, 1e-5);
        Near.Equal(primal.Outcome.ErrorTargetRms, dual.Outcome.ErrorTargetRms, 1e-5);
        Near.Equal(primal.Outcome.IntegralData, primal.Outcome.IntegralSolution, 1e-10);
        Near.Equal(dual.Outcome.IntegralData, dual.Outcome.IntegralSolution, 1e-8);
    }

    [Theory]
    [InlineData(NoiseModel.Uniform)]
    [InlineData(NoiseModel.Gaussian)]
    public void A_sensors_noise_has_its_sigma_and_is_the_same_on_any_mesh_and_at_any_place(NoiseModel kind)
    {
        Reconstruction Draw(int cells, double x)
        {
            var model = new Model(
                new Equation(Parts.Box(1, cells)) { Time = new TimeGrid(1, 400) }, new PointObservation([new(x), new(0.5)]));
            var options = new SolveOptions { Rule = RuleKind.Fixed, Epsilon = 1 };
            return new TikhonovSolver(model.Discretisation).SimulateField(
                model.Known(new() { Exact = 0 }), new() { Sigma = 2, Model = kind }, 1, options);
        }

        var (coarse, fine) = (Draw(2, 0.1), Draw(5, 0.7));

        Assert.Equal(coarse.Readings, fine.Readings);
        Assert.InRange(coarse.Readings.RootMeanSquare(), 1.85, 2.15);
        Near.Equal(2, coarse.Outcome.Delta, 1e-12);
        Assert.Null(coarse.Outcome.PerpNorm);
    }

    [Theory]
    [InlineData(2, 0.3, 0.6, 0, 0, 0.3, 0.6, 0)]
    [InlineData(2, 1.1, 0.6, 0, 0.1, 1, 0.6, 0)]
    [InlineData(3, 0.3, 0.6, -0.2, 0.2, 0.3, 0.6, 0)]
    [InlineData(3, 1.3, 1.4, 0.45, 0.5, 1, 1, 0.45)]
    [InlineData(1, -0.5, 0, 0, 0.5, 0, 0, 0)]
    public void A_place_outside_moves_to_the_nearest_point_of_the_mesh(
        int dimension, double x, double y, double z, double distance, double toX, double toY, double toZ)
    {
        var mesh = Parts.Box(dimension, 4);

        var location = new PointLocator(mesh).Locate(new(x, y, z));

        Assert.Equal(distance, location.Distance, 1e-12);
        Assert.Equal(distance < 0.4, location.IsNear);
        var interpolated = location.Terms.Aggregate(default(Position), (sum, term) => sum + (term.Share * mesh.Nodes[term.Node]));
        Assert.InRange((interpolated - new Position(toX, toY, toZ)).Length + (location.Place - interpolated).Length, 0, 1e-12);
    }

    [Fact]
    public void A_users_own_matrices_give_the_models_answer()
    {
        var problem = Setups.Problem("laplace", 16);
        var ours = problem.Model.Discretisation;
        var expected = new MorozovSolver(problem).SimulateField(Setups.Known(problem), new() { Level = 0.02 }, 0);

        var theirs = new TikhonovSolver(new Discretisation(ours.C, ours.B, ours.V, ours.M, ours.O))
            .Reconstruct(new Measurement(expected.Readings, expected.Outcome.Delta));

        Near.Equal(expected.Outcome.Epsilon, theirs.Outcome.Epsilon, Tolerance);
        Assert.InRange(Distance.Chebyshev(expected.Solution, theirs.Solution), 0, Tolerance);
    }

    [Fact]
    public void A_blur_with_no_equation_gives_the_normal_equations_answer()
    {
        var blur = Matrix<double>.Build.Dense(40, 30, (i, j) => Math.Exp(-Math.Pow((i / 40.0) - (j / 30.0), 2) * 200) / 4);
        var readings = Vector<double>.Build.Dense(40, i => Math.Sin(i / 6.0));

        var result = new TikhonovSolver(new Discretisation(blur)).Reconstruct(
            new([.. readings]), new() { Rule = RuleKind.Fixed, Epsilon = 1e-3 });

        var expected = (blur.TransposeThisAndMultiply(blur) + (1e-3 * Matrix<double>.Build.DenseIdentity(30))).Solve(
            blur.Transpose() * readings);
        Assert.InRange(Distance.Chebyshev([.. expected], result.Solution), 0, 1e-8);
    }

    [Theory]
    [InlineData(1, 2, 0, 1, "not symmetric")]
    [InlineData(1, 2, 2, 1, "not positive definite")]
    [InlineData(1, 0, 0, double.NaN, "not finite")]
    public void A_matrix_that_is_no_norm_is_refused(double a, double b, double c, double d, string fault)
    {
        var norm = Matrix<double>.Build.DenseOfRowArrays([a, b], [c, d]);

        var error = Assert.Throws<MatrixException>(() => new Discretisation(Matrix<double>.Build.DenseIdentity(2), solutionNorm: norm));

        Assert.Contains(fault, error.Message);
    }
}
