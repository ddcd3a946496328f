using Morozov.Numerics.Algebra;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>The statements of Bourgeois and Dardé (2022), in the discrete problems.</summary>
public class TheoryTests
{
    private static readonly NoiseOptions Noise = new() { Level = 0.05 };
    private static readonly double[] Decades = [.. Enumerable.Range(-10, 21).Select(power => Math.Pow(10, power))];

    [Theory]
    [InlineData("laplace")]
    [InlineData("cauchy")]
    [InlineData("heat")]
    public void The_discrepancy_rises_from_above_the_orthogonal_part_to_the_norm_of_the_data(string kind)
    {
        var problem = Setups.Problem(kind, 10);

        var result = new MorozovSolver(problem).SimulateField(Setups.Known(problem), Noise, 0, new() { Curve = Decades });

        var curve = result.CurveDiscrepancy;
        Assert.All(curve.Zip(curve.Skip(1)), pair => Assert.True(pair.First < pair.Second));
        Assert.InRange(result.Outcome.PerpNorm!.Value, kind == "cauchy" ? 0 : curve[0] / 2, kind == "cauchy" ? 0 : curve[0]);
        Near.Equal(result.Outcome.DataNorm, curve[^1], 1e-9);
    }

    [Theory]
    [InlineData("laplace")]
    [InlineData("heat")]
    public void The_orthogonal_part_is_a_projection_that_the_adjoint_annihilates(string kind)
    {
        var problem = Setups.Problem(kind, 10);
        var forward = new MorozovSolver(problem).Core.Pose(null, null, isMeasured: false, default).Forward;
        double[] data = new double[forward.DataSize], u = new double[forward.Size];
        CounterRandom.Fill(data, 1);

        var part = forward.Orthogonal(default).Project(data);

        forward.ApplyAdjoint(part, u, default);
        var norm = forward.DataGram.Norm(part);
        Assert.InRange(forward.V.Norm(u), 0, 1e-10 * norm);
        Near.Equal(norm * norm, forward.DataGram.Inner(part, data), 1e-10);
        Near.Equal(norm, forward.Orthogonal(default).Norm(data, new double[3 * forward.DataSize]), 1e-10);
    }

    [Theory]
    [InlineData("exterior", 0.5)]
    [InlineData("small disk", 0.5)]
    [InlineData("heat", 0.25)]
    public void The_curve_of_split_noise_starts_at_its_share_of_delta(string domain, double share)
    {
        var problem = domain == "heat" ? Setups.Problem("heat", 8)
            : Setups.Laplace(domain == "exterior" ? ObservedRegion.Exterior(0.4) : ObservedRegion.Disk(0.1), 20);
        var known = new KnownFields(problem, (x, y, t) => 3 * Setups.Cubic(x, y, t));
        var noise = new NoiseOptions { Delta = 0.1, Model = NoiseModel.Split, Perp = share };

        var result = new MorozovSolver(problem).SimulateField(known, noise, 0, new() { Curve = [1e-8] });

        Assert.Equal(SolveStatus.Solved, result.Outcome.Status);
        Near.Equal(0.1 * share, result.Outcome.PerpNorm, 1e-8);
        Near.Equal(0.1 * share, result.CurveDiscrepancy[0], 1e-4);
        Near.Equal(0.1, result.Outcome.Discrepancy, 1e-8);
    }

    [Theory]
    [InlineData("laplace", ProjectorKind.None, 0.05, SolveStatus.Solved)]
    [InlineData("laplace", ProjectorKind.None, 0.003, SolveStatus.Solved)]
    [InlineData("laplace", ProjectorKind.Admissible, 0.05, SolveStatus.Solved)]
    [InlineData("laplace", ProjectorKind.Natural, 0.1, SolveStatus.Solved)]
    [InlineData("laplace", ProjectorKind.Natural, 2, SolveStatus.ConstraintsSuffice)]
    [InlineData("laplace", ProjectorKind.None, 1e-7, SolveStatus.BelowFloor)]
    [InlineData("cauchy", ProjectorKind.Mean, 0.02, SolveStatus.Solved)]
    [InlineData("heat", ProjectorKind.Mean, 0.05, SolveStatus.Solved)]
    public void The_dual_methods_give_the_same_epsilon_as_delta_over_the_norm_of_p_and_close_the_gap(
        string kind, ProjectorKind projector, double level, SolveStatus status)
    {
        var problem = Setups.Problem(kind, kind == "heat" ? 7 : 16);
        var (solver, known, noise) = (new MorozovSolver(problem), Setups.Known(problem), new NoiseOptions { Level = level });
        var options = new SolveOptions { Projector = projector, Tau = 1.1 };
        var fast = solver.Simulate(known, noise, 0, 1, options).Outcomes[0];
        Assert.Equal(status, fast.Status);
        Assert.Null(fast.Iterations);

        foreach (var method in new[] { MethodKind.DualGradient, MethodKind.DualFixedPoint })
        {
            var dual = solver.Simulate(known, noise, 0, 1, options with { Method = method }).Outcomes[0];

            Assert.Equal(status, dual.Status);
            if (status == SolveStatus.BelowFloor)
                continue;
            Near.Equal(fast.Epsilon ?? 0, dual.Epsilon ?? 0, 1e-6);
            Near.Equal(fast.ErrorH1, dual.ErrorH1, 1e-6);
            Assert.Equal(status == SolveStatus.Solved, dual.Iterations > 0);
            Assert.InRange(Math.Abs(dual.DualityGap!.Value), 0, 1e-7 * Math.Pow(dual.SolutionNorm!.Value, 2));
            Assert.InRange(dual.ConstraintNorm ?? 0, 0, 1e-10);
        }
    }

    [Theory]
    [InlineData("laplace", ProjectorKind.None)]
    [InlineData("laplace", ProjectorKind.Admissible)]
    [InlineData("cauchy", ProjectorKind.Mean)]
    [InlineData("heat", ProjectorKind.Mean)]
    public void The_gradient_of_the_dual_functional_agrees_with_finite_differences(string kind, ProjectorKind projector)
    {
        var problem = Setups.Problem(kind, 10);
        var experiment = new MorozovSolver(problem).Core.Prepare(
            Setups.Known(problem).Values, Noise, new() { Projector = projector }, default);
        var dual = new DualProblem(experiment.Inversion, experiment.Data.Of(0), 3, default);
        double[] p = new double[dual.Data.Length], direction = new double[p.Length], gradient = new double[p.Length];
        CounterRandom.Fill(p, 1);
        CounterRandom.Fill(direction, 2);

        dual.Gradient(p, gradient);

        Near.Equal((Along(1e-4) - Along(-1e-4)) / 2e-4, dual.Inner(gradient, direction), 1e-7);

        double Along(double step)
        {
            var moved = (double[])p.Clone();
            Vectors.AddScaled(moved, step, direction);
            return dual.Value(moved);
        }
    }

    [Theory]
    [InlineData(ProjectorKind.Mean)]
    [InlineData(ProjectorKind.Admissible)]
    [InlineData(ProjectorKind.Natural)]
    public void Constraints_hold_to_rounding_with_a_projector_and_are_measured_without(ProjectorKind projector)
    {
        var problem = Setups.Laplace(ObservedRegion.FiveDisks(0.4), 24);
        var (solver, known) = (new MorozovSolver(problem), Setups.Known(problem));

        var constrained = solver.Simulate(known, Noise, 0, 20, new() { Projector = projector }).Outcomes;
        var free = solver.SimulateField(known, Noise, 19, new() { Constraint = projector });

        Assert.All(constrained, outcome => Assert.InRange(outcome.ConstraintNorm!.Value, 0, 1e-10));
        Assert.All(constrained, outcome => Near.Equal(outcome.IntegralData, outcome.IntegralSolution, 1e-10));
        var again = solver.Reconstruct(free.Data, free.Outcome.Delta!.Value, new() { Constraint = projector });
        Assert.InRange(again.Outcome.ConstraintNorm!.Value, 1e-8, 1e-2);
        Near.Equal(again.Outcome.ConstraintNorm, free.Outcome.ConstraintNorm, 1e-5);
    }

    [Theory]
    [InlineData("laplace", 24)]
    [InlineData("cauchy", 24)]
    [InlineData("heat", 9)]
    public void The_error_falls_with_the_noise(string kind, int cells)
    {
        var problem = Setups.Problem(kind, cells);
        var (solver, known) = (new MorozovSolver(problem), new KnownFields(problem, Setups.Linear));

        var errors = new[] { 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6 }
            .Select(level => solver.Simulate(known, new() { Level = level }, 0, 1).Outcomes[0].ErrorH1!.Value).ToArray();

        Assert.All(errors.Zip(errors.Skip(1)), pair => Assert.True(pair.Second < pair.First));
        // These problems are severely ill-posed, so the error falls only as a power of log δ.
        Assert.True(errors[^1] < 0.6 * errors[0]);
    }
}
