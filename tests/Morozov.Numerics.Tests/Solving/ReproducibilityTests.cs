using Morozov.Numerics.Hosting;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

public class ReproducibilityTests
{
    private static readonly SolveOptions Options = new() { Projector = ProjectorKind.Mean, Curve = [1e-8, 1e-4, 1] };

    [Theory]
    [InlineData("laplace", 24, NoiseModel.Uniform)]
    [InlineData("cauchy", 24, NoiseModel.Gaussian)]
    [InlineData("laplace", 8, NoiseModel.Correlated)]
    [InlineData("heat", 5, NoiseModel.Split)]
    public async Task Bits_do_not_depend_on_blocks_threads_or_what_was_solved_before(string kind, int cells, NoiseModel model)
    {
        var problem = Setups.Problem(kind, cells);
        var (known, noise) = (Setups.Known(problem), new NoiseOptions { Level = 0.05, Model = model, Length = 0.2 });
        var whole = new MorozovSolver(problem).Simulate(known, noise, 0, 70, Options);
        var solver = new MorozovSolver(problem);
        solver.Simulate(new(problem, Setups.Exponential), noise with { Level = 0.2 }, 30, 2, Options);

        (int First, int Count)[] blocks = [(37, 33), (36, 1), (2, 34), (1, 1), (0, 1)];
        var parts = await Task.WhenAll(
            blocks.Select(block => Task.Run(() => solver.Simulate(known, noise, block.First, block.Count, Options))));

        Array.Reverse(parts);
        Assert.Equal(whole.Outcomes, parts.SelectMany(part => part.Outcomes));
        Assert.Equal(whole.CurveDiscrepancy, parts.SelectMany(part => part.CurveDiscrepancy));
        Assert.Equal(whole.CurveError, parts.SelectMany(part => part.CurveError));
        Assert.All(new[] { 1, 41 }, replicate =>
            Assert.Equal(whole.Outcomes[replicate], solver.SimulateField(known, noise, replicate, Options).Outcome));
    }

    /// <summary>In the first, threads share the assembly and the sums of Lanczos. The second builds a basis.</summary>
    [Theory]
    [InlineData(170, 1)]
    [InlineData(44, 20)]
    public void Lent_threads_change_no_bit(int cells, int replicates)
    {
        Simulation Solve()
        {
            var problem = Setups.Problem("laplace", cells);
            return new MorozovSolver(problem).Simulate(Setups.Known(problem), new() { Level = 0.05 }, 0, replicates, Options);
        }

        var alone = Solve();
        using var scope = SolveHost.Use(new ThreadHost(3));
        var shared = Solve();

        Assert.All(alone.Outcomes, outcome => Near.Equal(outcome.Delta, outcome.Discrepancy, 1e-6));
        Assert.Equal(alone.Outcomes, shared.Outcomes);
        Assert.Equal(alone.CurveError, shared.CurveError);
    }

    [Fact]
    public void A_cancelled_solve_leaves_the_solver_as_good_as_new()
    {
        var problem = Setups.Problem("laplace", 24);
        var (known, noise) = (Setups.Known(problem), new NoiseOptions { Level = 0.05 });
        var options = Options with { Projector = ProjectorKind.Natural };
        var solver = new MorozovSolver(problem);

        foreach (var milliseconds in new[] { 0, 1, 3, 10, 30 })
        {
            using var cancellation = new CancellationTokenSource(milliseconds);
            Assert.ThrowsAny<OperationCanceledException>(void () =>
            {
                while (true)
                    solver.Simulate(known, noise, 0, 100, options, cancellation.Token);
            });
        }

        var fresh = new MorozovSolver(problem).Simulate(known, noise, 0, 20, options);
        Assert.Equal(fresh.Outcomes, solver.Simulate(known, noise, 0, 20, options).Outcomes);
    }

    [Fact]
    public void A_replicate_on_the_basis_allocates_only_its_results()
    {
        var problem = Setups.Problem("laplace", 24);
        var (solver, known, noise) = (new MorozovSolver(problem), Setups.Known(problem), new NoiseOptions { Level = 0.05 });
        Allocated(1);

        var perReplicate = (Allocated(528) - Allocated(16)) / 512.0;

        Assert.InRange(perReplicate, 0, System.Runtime.CompilerServices.Unsafe.SizeOf<Outcome>() + (16 * Options.Curve.Count) + 8);

        // A collection that another test causes adds this thread's unused buffer to its count, and empties the pools.
        long Allocated(int count) => Enumerable.Range(0, 5).Min(_ =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            solver.Simulate(known, noise, 64, count, Options);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
    }

    [Fact]
    public void Memory_stops_growing_with_the_number_of_scenarios()
    {
        var problem = Setups.Problem("laplace", 5);
        var solver = new MorozovSolver(problem);

        var (some, many) = (After(100), After(100));

        Assert.Equal(some, many);

        long After(int solutions)
        {
            for (var i = 0; i < solutions; i++)
                solver.Simulate(Setups.Known(problem), new() { Level = 0.05, Seed = i }, 0, 1);
            return solver.MemoryBytes;
        }
    }
}
