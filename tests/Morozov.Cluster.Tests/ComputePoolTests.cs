using System.Collections.Concurrent;
using Morozov.Cluster.Compute;
using Morozov.Numerics.Hosting;
using Morozov.Studies.Catalog;

namespace Morozov.Cluster.Tests;

public sealed class ComputePoolTests : IDisposable
{
    private readonly ManualResetEventSlim _release = new();

    public void Dispose()
    {
        _release.Set();
        _release.Dispose();
    }

    [Fact]
    public async Task Jobs_run_on_dedicated_threads_and_no_more_of_them_than_workers()
    {
        using var pool = Pool(workers: 2);

        var threads = await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => pool.RunAsync(Job(1), () => Thread.CurrentThread, default)));

        Assert.InRange(threads.Distinct().Count(), 1, 2);
        Assert.All(threads, thread => Assert.Matches(@"^solver \d$", thread.Name));
    }

    [Fact]
    public async Task A_newcomer_does_not_wait_behind_the_queue_of_another_tenant()
    {
        using var pool = Pool(workers: 1);
        var order = new ConcurrentQueue<int>();
        await HoldAsync(pool, tenant: 1);
        var jobs = new[] { 1, 1, 1, 2 }.Select(tenant => pool.RunAsync(Job(tenant), () => Record(order, tenant), default)).ToList();

        _release.Set();
        await Task.WhenAll(jobs);

        Assert.Equal([2, 1, 1, 1], order);
    }

    [Fact]
    public async Task A_small_job_passes_the_long_job_of_another_tenant()
    {
        using var pool = Pool(workers: 1);
        await HoldAsync(pool, tenant: 1);
        var own = pool.RunAsync(Job(1) with { IsSmall = true }, () => 0, default);

        Assert.Equal("solver express", await pool.RunAsync(Job(2) with { IsSmall = true }, () => Thread.CurrentThread.Name, default));
        Assert.False(own.IsCompleted);
    }

    [Fact]
    public async Task A_job_that_runs_alone_waits_for_every_other()
    {
        using var pool = Pool(workers: 3);
        await HoldAsync(pool, tenant: 1);
        var alone = pool.RunAsync(Job(1) with { RunsAlone = true }, () => pool.Busy, default);
        var later = Enumerable.Range(0, 20).Select(_ => pool.RunAsync(Job(1), () => 0, default)).ToList();
        await Task.Delay(100);
        _release.Set();

        Assert.Equal(1, await alone);
        await Task.WhenAll(later);
    }

    [Fact]
    public async Task A_cancelled_job_leaves_the_queue_without_running()
    {
        using var pool = Pool(workers: 1);
        using var cancellation = new CancellationTokenSource();
        await HoldAsync(pool, tenant: 1);
        var queued = pool.RunAsync(Job(1), () => 0, cancellation.Token);

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => queued);
        Assert.Equal(0, pool.Queued);
    }

    [Fact]
    public async Task Only_the_places_of_idle_workers_are_lent_and_they_are_wanted_back_for_a_new_job()
    {
        var (idle, started) = (2, 0);
        using var spares = new SpareThreads(() => Volatile.Read(ref idle));
        void Piece()
        {
            Interlocked.Increment(ref started);
            _release.Wait();
        }

        Assert.Equal([true, true, false], [spares.TryLend(Piece), spares.TryLend(Piece), spares.TryLend(Piece)]);
        await Eventually.HoldsAsync(() => started == 2, () => "The pieces did not run side by side.");
        Assert.False(spares.AreWantedBack);
        idle = 1;
        Assert.True(spares.AreWantedBack);

        _release.Set();
        await Eventually.HoldsAsync(() => spares.Lent == 0, () => "The threads were not given back.");
        Assert.Equal([true, false], [spares.TryLend(() => Thread.Sleep(50)), spares.AreWantedBack]);
    }

    [Fact]
    public async Task The_core_of_a_waiting_solve_is_lent_until_that_goes_on()
    {
        using var spares = new SpareThreads(() => 0);
        bool Lend() => spares.TryLend(() => _release.Wait());
        Assert.False(Lend());

        spares.SetWaiting(true);
        Assert.Equal([true, false, false], [Lend(), Lend(), spares.AreWantedBack]);
        spares.SetWaiting(false);

        Assert.True(spares.AreWantedBack);
        _release.Set();
        await Eventually.HoldsAsync(() => spares.Lent == 0, () => "The thread was not given back.");
    }

    [Fact]
    public async Task The_stage_of_a_long_solve_reaches_the_status_of_its_study_alone_and_goes_with_it()
    {
        await using var cluster = await TestCluster.CreateAsync();
        var silo = await cluster.StartSiloAsync();
        int Solve()
        {
            SolveHost.Report("factorising", 0.25);
            _release.Wait();
            return 0;
        }

        _ = silo.Service<ComputePool>().RunAsync(Job(tenant: 1) with { RunsAlone = true }, Solve, default);
        await cluster.SubmitAsync(TestCluster.Small("long", seeds: 1, replicates: 1));
        await cluster.SubmitAsync(TestCluster.Small("other", seeds: 2, replicates: 1));

        var solve = Assert.Single((await cluster.WaitForAsync("long", study => study.Solves.Count > 0)).Solves);
        Assert.Equal((silo.Address, "factorising", 0.25), (solve.Silo, solve.Stage, solve.Share));
        Assert.InRange(solve.Seconds, 0.5, 600);
        Assert.Empty((await cluster.WaitForAsync("other", study => study.State == StudyState.Running)).Solves);
        _release.Set();
        Assert.Empty((await cluster.WaitForEndAsync("long")).Solves);
    }

    private static ComputePool Pool(int workers) => new(new SiloSettings { Workers = workers }, TimeProvider.System);

    private static JobTraits Job(long tenant) => new(tenant, Seconds: 1, IsSmall: false);

    private static int Record(ConcurrentQueue<int> order, int tenant)
    {
        order.Enqueue(tenant);
        return tenant;
    }

    private Task HoldAsync(ComputePool pool, long tenant)
    {
        _ = pool.RunAsync(Job(tenant), () => _release.Wait(Timeout.Infinite), default);
        return Eventually.HoldsAsync(() => pool.Busy == 1, () => "The job did not start.");
    }
}
