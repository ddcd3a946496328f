using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Inputs;

public class GaussNewtonTests
{
    private static readonly Field Pulse = new((_, t) => InputParts.Pulse(t));
    private static readonly NoiseOptions Noise = new() { Sigma = 0.05, Model = NoiseModel.Gaussian, Seed = 5 };

    public static TheoryData<int> Seeds => [0, 1, 2, 3, 4, 8, 10];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Each_terms_derivative_is_its_finite_difference(int seed)
    {
        var form = new WeakForm(Nonlinear(seed).Equation with { IsStabilised = true, Typical = 50 }, default);
        double[] u = [.. form.Space.Mesh.Nodes.Select(node => 30 + (400 * node.X) + (20 * Math.Sin(70 * node.Y)))];
        double[] change = [.. u.Select((_, i) => 1e-4 * Math.Sin(i))];
        Assert.All(form.Terms, term =>
        {
            var difference = new double[u.Length];
            if (term.Kind == TermKind.Heat)
                term.AddHeat(Vectors.Mix(1, u, -0.5, change), term.Law(Vectors.Mix(1, u, -0.5, change), 0), Vectors.Mix(1, u, 0.5, change),
                    difference);
            foreach (var sign in term.Kind == TermKind.Heat ? [] : (int[])[1, -1])
                term.Add(Vectors.Mix(1, u, sign / 2.0, change), 0, sign, difference);
            AssertClose(difference, term.Derivative(u, 0, isExact: true).Times(change), 1e-6);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_linearisations_responses_are_finite_differences_of_the_forward_solve(int seed)
    {
        var part = new DiscretePart(Nonlinear(seed));
        var start = Iterate.Start(part, 20, default) with { Substeps = 16 };
        DenseMatrix[] Waves(double size, double speed) => [.. start.Inputs.Select((values, k) =>
        {
            var wave = new DenseMatrix(values.Rows, values.Columns);
            for (var level = 0; level < wave.Rows; level++)
                wave[level].Fill(size * (1 + Math.Sin(speed * level))
                    * part.Problem.Unknowns[k].Kind switch { UnknownKind.Flux => 1e3, UnknownKind.Source => 3e4, _ => 1 });
            return wave;
        }), new(1, 0)];
        var (at, change) = (start.Plus(1, Waves(40, 0.1), default).Solved(default), Waves(1, 0.6));
        var difference =
            at.Plus(0.01, change, default).March(1e-11, default).Mix(50, -50, at.Plus(-0.01, change, default).March(1e-11, default));

        var (knots, middle) = TangentKnots.Along(at.Model, at.Trace.Field, default);
        var responses = ModalResponses.Of(middle, UnknownPrior.AllOf(at.Model), part.Rows.Readings, knots, [], default);
        var linear = change[..^1].Select((values, k) => responses.Respond(k, values)).Aggregate((sum, one) => sum.Plus(one, 1));

        // In time the coefficients are those of the levels, of which there are only twelve.
        var share = at.Model.Time is null ? 1e-4 : 0.03;
        AssertClose(difference.Readings, linear.Readings, share);
        Assert.All(difference.Probes.Chunk(part.Levels).Zip(linear.Probes.Chunk(part.Levels)),
            pair => AssertClose(pair.First, pair.Second, 2 * share));
    }

    [Theory]
    [InlineData(5, 0.2, 5)]
    [InlineData(0.2, 5, 0.2)]
    [InlineData(5, 5, 5)]
    [InlineData(0.2, 0.2, 5)]
    public void Numbers_are_found_from_starts_that_are_five_times_off(double conductivity, double capacity, double transfer)
    {
        double[] truth = [16, 3.9e6, 400], starts = [16 * conductivity, 3.9e6 * capacity, 400 * transfer];
        var wall = InputParts.Wall(depths: [0.002, 0.011]);
        InputProblem Pose(IReadOnlyList<double> numbers)
        {
            var twin = With(wall, numbers[0], numbers[1], numbers[2]).Heated("left", Pulse);
            return twin with { Equation = twin.Twin!, Probes = [] };
        }

        FreeNumber[] numbers = [.. starts.Zip(truth, (start, value) => new FreeNumber($"{value}", start) { Truth = value })];
        var result = Solve(Pose(starts) with { Numbers = numbers, Pose = Pose });
        Assert.Equal((SolveStatus.Solved, null, 3), (result.Outcome.Status, result.Outcome.Warning, result.Correlations.Count));
        Assert.All(result.Probes, probe =>
        {
            Assert.Equal(probe.Exact![0], Assert.Single(probe.Values), 3 * probe.Deviations[0]);
            Assert.InRange(probe.Deviations[0], 1e-4 * probe.Values[0], 0.01 * probe.Values[0]);
        });
    }

    [Fact]
    public void A_number_beside_an_unknown_flux_is_found_without_bias()
    {
        var wall = InputParts.Wall(depths: [0.002, 0.011]) with { Refinements = 0 };
        InputProblem Pose(IReadOnlyList<double> numbers) => With(wall, numbers[0], 3.9e6, 400).Heated("left", Pulse);
        var solver = new InputSolver(Pose([60]) with { Numbers = [new FreeNumber("conductivity", 60) { Truth = 16 }], Pose = Pose });
        var draws = solver.Simulate(Noise, 0, 12);
        double[] errors = [.. draws.Select(draw => (draw.Probes[^1].Values[0] - 16) / draw.Probes[^1].Deviations[0])];
        Assert.InRange(errors.Average(), -0.9, 0.9);
        Assert.InRange(InputParts.Rms(errors), 0.5, 1.6);
        Assert.InRange(draws.Average(draw => draw.Probes[0].Coverage()), 0.9, 1);
    }

    [Fact]
    public void Numbers_that_only_scale_an_unknown_flux_are_named_and_get_wide_bands()
    {
        var wall = InputParts.Wall(depths: [0.002, 0.011]);
        InputProblem Pose(IReadOnlyList<double> numbers) => With(wall, numbers[0], numbers[1], 0).Heated("left", Pulse);
        FreeNumber[] numbers = [new("conductivity", 40) { Truth = 16 }, new("capacity", 7e6) { Truth = 3.9e6 }];
        var result = Solve(Pose([40, 7e6]) with { Numbers = numbers, Pose = Pose });
        Assert.Contains("cannot tell conductivity and capacity apart", result.Outcome.Warning);
        Assert.All(result.Probes.Where((_, i) => i is 0 or > 3), probe => Assert.InRange(probe.Coverage(), 0.95, 1));
        Near.Equal(16 / 3.9e6, result.Probes[^2].Values[0] / result.Probes[^1].Values[0], 0.03);
        Assert.InRange(Assert.Single(result.Correlations).Correlation, 0.99, 1);
    }

    [Fact]
    public void A_sensors_place_is_a_number_like_any_other()
    {
        InputProblem Pose(IReadOnlyList<double> numbers) =>
            InputParts.Wall(depths: [0.002, 0.006, numbers[0] / 1000]).Heated("left", Pulse);
        var place =
            Solve(Pose([8]) with { Numbers = [new FreeNumber("x", 8) { IsPositive = false, Truth = 4.3 }], Pose = Pose }).Probes[^1];
        Assert.Equal(4.3, place.Values[0], 3 * place.Deviations[0]);
        Assert.InRange(place.Deviations[0], 1e-3, 0.05);
    }

    [Theory]
    [InlineData(RuleKind.Evidence)]
    [InlineData(RuleKind.Morozov)]
    public void A_steady_bar_that_radiates_has_its_flux_and_its_hot_spot_in_their_bands(RuleKind rule)
    {
        var bar = InputParts.Bar(9);
        var mesh = bar.Equation.Mesh;
        var equation = bar.Equation with
        {
            AbsoluteZero = -273.15,
            Conductivity = Field.Table([(0, 15), (1500, 40)]),
            Conditions = [bar.Equation.Conditions[0], new RadiationCondition(mesh.Sides("bottom"), 0.8, 20)],
        };
        var problem = (bar with { Equation = equation, Probes = [.. bar.Probes, Probe.Max(mesh.Sides("top"))] })
            .Heated("top", new Field(place => 6e4 * (1 + Math.Sin(place.X / 20))));
        var result =
            new InputSolver(problem with { TwinRefinements = 2 }).Simulate(Noise, 0, 1, new() { Rule = rule }, Detail.Deviations)[0];
        Assert.Equal((SolveStatus.Solved, null), (result.Outcome.Status, result.Outcome.Warning));
        Assert.All(result.Probes,
            probe => Assert.Equal(probe.Exact![0], probe.Values[0], Math.Min(3 * probe.Deviations[0], 2e-3 * Math.Abs(probe.Values[0]))));
        Near.Equal(result.Probes[0].Values[0], -result.Probes[2].Values[0], 1e-5);
        Assert.InRange(result.Deviation!.Max(), result.Probes[1].Deviations[0] / 2, 10 * result.Probes[1].Deviations[0]);
    }

    [Fact]
    public void A_quenched_sphere_tells_its_heat_transfer_coefficient_until_it_is_cold()
    {
        var mesh = Parts.Box(1, 16, 0.005);
        var equation = new Equation(mesh)
        {
            Symmetry = Symmetry.Sphere,
            Time = new TimeGrid(30, 120),
            Conductivity = Field.OfState((_, u) => 15 + (0.016 * u)),
            Capacity = 4e6,
            Initial = 800,
        };
        var boiling = Field.OfState((_, u) => 3000 + (2500 * Math.Exp(-Math.Pow((u - 450) / 200, 2))));
        var result = Solve(new InputProblem(equation, new PointObservation([new(0.004)]))
        {
            Twin = equation with { Conditions = [new TransferCondition(mesh.Sides("right"), boiling, 60)] },
            Probes = [Probe.Transfer(mesh.Sides("right"), 60), Probe.Mean(mesh.Sides("right"))],
        });
        var (h, skin) = (result.Probes[0], result.Probes[1]);

        // In the first second the flux bends within a step, which no band allows for.
        Assert.All(Enumerable.Range(5, 20), level =>
        {
            Near.Equal(boiling.LawIn(0)!.At(default, skin.Exact![level]), h.Exact![level], 1e-6);
            Assert.Equal(h.Exact[level], h.Values[level], Math.Min(4 * h.Deviations[level], 0.03 * h.Exact[level]));
        });
        Assert.InRange(h.Values[^20..].Count(double.IsNaN), 15, 20);
    }

    [Fact]
    public void A_problem_with_no_solution_has_a_status_and_a_reason()
    {
        // The readings ask for more than 250 degrees, where this conductivity is gone.
        var wall = InputParts.Wall().Heated("left", new Field((_, t) => 5 * InputParts.Pulse(t)));
        var problem =
            wall with { Twin = null, Equation = wall.Equation with { Conductivity = Field.OfState((_, u) => u < 250 ? 16 : -1) } };
        var result = new InputSolver(problem)
            .Reconstruct(new Measurement([.. wall.Readings(0.05).Select(value => (3 * value) - 40)], 0.05), InputParts.WithCurve);
        Assert.Equal(SolveStatus.NotConverged, result.Outcome.Status);
        Assert.Contains("conductivity is -1", result.Outcome.Message);
        Assert.All(result.Probes.SelectMany(probe => probe.Values), value => Assert.True(double.IsNaN(value)));
    }

    [Fact]
    public void Each_iteration_is_a_stage_at_which_a_solve_can_be_cancelled()
    {
        var wall = InputParts.Wall();
        var solver = new InputSolver(
            (wall with { Equation = wall.Equation with { Conductivity = Field.Table([(0, 10), (60, 30)]) } }).Heated("left", Pulse));
        using var cancellation = new CancellationTokenSource();
        var stages = new List<string>();
        using (SolveHost.Use(new ThreadHost(0) { Listener = Hear }))
            Assert.ThrowsAny<OperationCanceledException>(() => solver.Simulate(Noise, 0, 1, cancellationToken: cancellation.Token));
        Assert.Equal(["iteration 1", "iteration 2"], stages[^2..]);
        Assert.InRange(solver.Simulate(Noise, 0, 1)[0].Probes[0].Coverage(), 0.9, 1);

        void Hear(string stage, double? share)
        {
            stages.Add(stage);
            if (stage == "iteration 2")
                cancellation.Cancel();
        }
    }

    private static Reconstruction Solve(InputProblem twin) => new InputSolver(twin).Simulate(Noise, 0, 1)[0];

    private static InputProblem With(InputProblem wall, double conductivity, double capacity, double transfer) => wall with
    {
        Equation = wall.Equation with
        {
            Conductivity = conductivity,
            Capacity = capacity,
            Conditions = [new TransferCondition(wall.Equation.Mesh.Sides("right"), transfer, 20)],
        },
    };

    /// <summary>A seeded part whose every coefficient follows u, in one of its two metals or in both.</summary>
    private static InputProblem Nonlinear(int seed)
    {
        var problem = InputParts.Random(seed);
        var (equation, mesh) = (problem.Equation, problem.Equation.Mesh);
        var (steel, sides) = (Field.OfState((place, u) => 30 + (0.2 * u) + (10 * place.X)), mesh.Sides("right"));
        return problem with
        {
            Equation = equation with
            {
                AbsoluteZero = -273.15,
                Conductivity = Field.ByCell([.. mesh.Cells.Select(cell => mesh.Centre(cell).X < 0.05 ? steel : 90)]),
                Capacity = Field.Table([(-200, 2.5e6), (400, 5e6)]),
                Reaction = equation.Reaction is null ? null : Field.OfState((_, u) => 1000 + (10 * u)),
                Conditions = equation.Conditions[0] is ValueCondition ? equation.Conditions :
                [
                    new TransferCondition(sides, Field.OfState((_, u) => 100 + u), 20), new RadiationCondition(sides, 0.9, 20),
                        equation.Conditions[1],
                ],
            },
        };
    }

    private static void AssertClose(double[] expected, double[] actual, double share) =>
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, share * expected.Max(Math.Abs));
}
