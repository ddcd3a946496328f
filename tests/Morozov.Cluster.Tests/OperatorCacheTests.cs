using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Morozov.Cluster.Compute;
using Morozov.Cluster.Telemetry;
using Morozov.Studies.Solving;

namespace Morozov.Cluster.Tests;

public class OperatorCacheTests
{
    private const long Budget = 1L << 30;

    private readonly OperatorCache _cache = new(
        new SiloSettings { MemoryBudget = Budget, Workers = 2 },
        new SiloMetrics(new ServiceCollection().AddMetrics().BuildServiceProvider().GetRequiredService<IMeterFactory>()));

    private int _builds;

    [Fact]
    public void An_operator_is_built_once_for_all_its_users()
    {
        Parallel.For(0, 16, _ => Use("a", 1000));

        Assert.Equal(1, _builds);
        Assert.Equal(Use("a", 1000).MemoryBytes, _cache.Bytes);
    }

    [Fact]
    public void The_least_recently_used_operator_makes_room()
    {
        var size = Use("old", 1).MemoryBytes;
        Use("recent", 1);

        Use("large", Budget - size);

        Assert.Equal(["large", "recent"], _cache.RecentKeys(10));
    }

    [Fact]
    public void A_request_that_does_not_fit_beside_a_busy_operator_waits()
    {
        using var impatient = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));

        void AskForAnother() => Use("b", Budget / 2, impatient.Token);

        _cache.Use("a", Budget / 4 * 3, Build, _ => Assert.Throws<OperationCanceledException>(AskForAnother), default);
        Assert.Equal(1, _builds);

        Use("b", Budget / 2);
        Assert.Equal(2, _builds);
    }

    [Fact]
    public void A_build_that_throws_leaves_nothing_behind()
    {
        Assert.Throws<InvalidOperationException>(
            () => _cache.Use("a", 1000, () => throw new InvalidOperationException(), op => op, default));

        Assert.Equal((0, 0L), (_cache.Count, _cache.Bytes));
    }

    private ScenarioOperator Use(string key, long peak, CancellationToken cancellation = default) =>
        _cache.Use(key, peak, Build, op => op, cancellation);

    private ScenarioOperator Build()
    {
        Interlocked.Increment(ref _builds);
        return ScenarioOperator.Build(TestCluster.Small("any", 1, 1).Points[0].Scenario, [], CancellationToken.None);
    }
}
