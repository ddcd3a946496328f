using System.Globalization;
using System.Text.RegularExpressions;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>Deviations, leave-one-out, smoothness and warnings.</summary>
public class TrustTests
{
    private static readonly NoiseOptions Noise = new() { Sigma = 0.3, Model = NoiseModel.Gaussian, Seed = 3 };

    public static TheoryData<int> Seeds() => [.. Enumerable.Range(0, 9)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Deviations_of_nodes_and_probes_match_the_dense_posterior(int seed)
    {
        var (model, known, solver) = Parts.Random(seed, smoothness: seed % 2 * 0.2);
        var result = solver.SimulateField(known, Noise, 0, new() { Tau = 1.3 });
        var covariance = new DenseProblem(model.Discretisation, known, result.Readings).Covariance(result.Outcome.Epsilon!.Value);

        Assert.All(
            solver.Deviation(result.Outcome)!.Index(), node => Near.Equal(Math.Sqrt(covariance[node.Index, node.Index]), node.Item, 0.01));
        foreach (var (probe, series) in known.Probes.Zip(result.Probes))
        {
            // The gradient by differences, which are exact for these probes.
            var moved = Enumerable.Range(0, covariance.RowCount)
                .Select(i => probe.Functional.Evaluate([.. result.Solution!.Select((u, j) => i == j ? u + 1e-6 : u)])).ToList();
            var at = probe.Functional.Evaluate(result.Solution!);
            foreach (var (level, deviation) in series.Deviations.Index())
            {
                var gradient = MathNet.Numerics.LinearAlgebra.CreateVector.DenseOfEnumerable(
                    moved.Select(values => (values[level] - at[level]) / 1e-6));
                if (probe.Functional is LinearFunctional || gradient.Sum() is > 0.99 and < 1.01)
                    Assert.Equal(Math.Sqrt(gradient * (covariance * gradient)), deviation, 0.01 * deviation + 1e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Leave_one_out_takes_the_minimum_of_the_dense_score_on_both_paths(int seed)
    {
        var (model, known, solver) = Parts.Random(seed, smoothness: seed % 2 * 0.2);
        var options = new SolveOptions { Rule = RuleKind.LeaveOneOut, Curve = [3e-7, 2e-5, 4e-3, 0.5] };
        var simulated = solver.SimulateField(known, Noise, 0, options);
        var dense = new DenseProblem(model.Discretisation, known, simulated.Readings);
        var scores = options.Curve.Select(dense.LeaveOneOutScore).ToList();

        foreach (var result in new[] { simulated, solver.Reconstruct(new(simulated.Readings), options, known) })
        {
            // On a region 1 − Hᵢᵢ may pass through 0, and the score has a pole there.
            var epsilon = result.Outcome.Epsilon!.Value;
            var least = dense.LeaveOneOutScore(epsilon);
            var regular = scores.Zip(result.CurveScore!).Where(point => !(point.Second > 100 * least));
            Assert.All(regular, point => Near.Equal(point.First, point.Second, 3e-4));
            Assert.All(
                [dense.LeaveOneOutScore(0.98 * epsilon), dense.LeaveOneOutScore(1.02 * epsilon), .. scores],
                other => Assert.True(least < other));
        }
    }

    [Fact]
    public void The_score_is_what_solving_without_each_sensor_gives()
    {
        var mesh = Parts.Box(2, 8);
        Position[] places = [.. Enumerable.Range(0, 9).Select(i => new Position(0.1 + (0.09 * i), 0.5 + (0.4 * Math.Sin(2 * i))))];
        double[] readings = [.. places.Select((place, i) => (place.X * place.Y) + (0.05 * Math.Cos(7 * i)))];
        Reconstruction Solve(int[] kept, SolveOptions options)
        {
            var model = new Model(new Equation(mesh), new PointObservation([.. kept.Select(i => places[i])]));
            // The mean square of fewer readings weighs each more, which would change the model that is being judged.
            var all = model.Discretisation;
            var same = new Discretisation(all.C, all.B, all.V, all.M, all.O * kept.Length / places.Length);
            return new TikhonovSolver(same).Reconstruct(new([.. kept.Select(i => readings[i])]), options);
        }

        var everyone = Enumerable.Range(0, places.Length).ToArray();
        var read = new Model(new Equation(mesh), new PointObservation(places)).Discretisation.Sparse.C;
        var misses = everyone.Select(left =>
            read.Times(Solve([.. everyone.Except([left])], new() { Rule = RuleKind.Fixed, Epsilon = 1e-3 })
                .Solution)[left] - readings[left]);

        Near.Equal(misses.Average(miss => miss * miss),
            Solve(everyone, new() { Rule = RuleKind.LeaveOneOut, Curve = [1e-3] }).CurveScore![0], 1e-7);
    }

    [Fact]
    public void Smoothness_halves_the_error_of_the_papers_case_and_keeps_a_basis()
    {
        var mesh = MeshGenerator.UnitSquare(1.0 / 20, ObservedRegion.FiveDisks(0.4));
        double Error(double smoothness)
        {
            var model = new Model(
                new Equation(mesh.Simplices), new RegionObservation([.. Setups.ObservedTriangles(mesh)]), smoothness: smoothness);
            var (solver, known) =
                (new TikhonovSolver(model.Discretisation), model.Known(new() { Exact = AssimilationProblem.InPlane(Setups.Cubic) }));
            var experiment = solver.Prepare(known, new() { Level = 0.05 }, new() { Curve = [1e-8, 1e-4, 1] }, default);
            var bases = new BasisStore(experiment.Inversion.Forward, largest: mesh.NodeCount);
            Assert.NotNull(bases.For(experiment, 64, default).Model);
            return experiment.Simulate(64, 32, bases).Outcomes.Average(outcome => outcome.ErrorH1Rel!.Value);
        }

        Assert.InRange(Error(0.3) / Error(0), 0.35, 0.6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(4)]
    public void A_wrong_sensor_is_named_and_sound_readings_raise_no_warning(int seed)
    {
        var (model, known, solver) = Parts.Random(seed);
        var names = model.Discretisation.Names;
        var readings = solver.SimulateField(known, Noise, 0, new() { Rule = RuleKind.Fixed, Epsilon = 1 }).Readings;
        var options = new SolveOptions { Rule = RuleKind.LeaveOneOut };
        var (name, wrong) = names.Series is [_, var second, ..] ? (second.Name, second.Readings) : (names.Of(5), [5]);
        double[] spoilt = [.. readings.Select((reading, i) => wrong.Contains(i) ? reading + 15 : reading)];

        Assert.Null(solver.Reconstruct(new(readings), options, known).Outcome.Warning);
        Assert.Matches($"(?i)^{Regex.Escape(name)} reads 1[2-7].* above", solver.Reconstruct(new(spoilt), options, known).Outcome.Warning);
    }

    [Fact]
    public void A_delta_that_is_too_small_gets_a_warning_with_the_deviation_that_the_residuals_suggest()
    {
        var (model, known, solver) = Parts.Random(2);
        var readings = solver.SimulateField(known, Noise, 0, new() { Tau = 1.3 }).Readings;
        Outcome Solve(double sigma) =>
            solver.Reconstruct(
                new(readings, model.Discretisation.DeltaOf(sigma)) { StatedAs = new("data.sigma", sigma) }, null, known).Outcome;

        Assert.Null(Solve(0.35).Warning);
        Assert.Matches(@"σ of about 0\.[234]\d? .* Try data.sigma = 0\.[234]", Solve(0.06).Warning);
    }

    [Fact]
    public void Below_the_floor_the_advice_names_likely_mistakes_first_and_then_a_sigma_that_just_works()
    {
        var (model, known, solver) = Parts.Random(4);
        var readings = solver.SimulateField(known, Noise, 0, new() { Tau = 1.3 }).Readings;
        Outcome Solve(double sigma) =>
            solver.Reconstruct(
                new(readings, model.Discretisation.DeltaOf(sigma)) { StatedAs = new("data.sigma", sigma) }, null, known).Outcome;

        var advice = Regex.Match(
            Solve(0.001).Message!, @"data.sigma = 0.001 allows.* wrong model.* wrong column.* wrong unit.*data.sigma = (.*)\.$");

        var least = double.Parse(advice.Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.Equal((SolveStatus.BelowFloor, SolveStatus.Solved), (Solve(0.998 * least).Status, Solve(least).Status));
    }

    [Fact]
    public void The_l_curve_marks_where_each_rule_stops()
    {
        var (_, known, solver) = Parts.Random(4);
        var options = new SolveOptions { Tau = 1.3, Curve = [1e-6, 1e-4, 1e-2] };

        var curve = solver.SimulateLCurve(known, Noise, 0, options);

        Assert.Equal(curve.Norm.OrderDescending(), curve.Norm);
        Assert.Superset(new HashSet<RuleKind> { RuleKind.Morozov, RuleKind.Oracle, RuleKind.LeaveOneOut },
            curve.Choices.Select(c => c.Rule).ToHashSet());
        Assert.All(curve.Choices, choice =>
        {
            var outcome = solver.Simulate(known, Noise, 0, 1, options with { Rule = choice.Rule }).Outcomes[0];
            Near.Equal(outcome.Epsilon, choice.Epsilon, 1e-2);
            Near.Equal(outcome.SolutionNorm, choice.Norm, 1e-3);
            Near.Equal(outcome.Discrepancy, choice.Discrepancy, 1e-3);
        });
    }
}
