using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

public class WaitingTests
{
    [Fact]
    public void A_host_hears_when_a_solve_waits_for_what_another_builds()
    {
        var (lazy, host) = (new CancellableLazy<string>(), new ThreadHost(threads: 0));
        using var scope = SolveHost.Use(host);
        var second = "";
        var waiter = new Thread(() => second = lazy.Get(_ => "again", default));

        lazy.Get(
            _ =>
            {
                waiter.Start();
                SpinWait.SpinUntil(() => !host.Waits.IsEmpty, TimeSpan.FromMinutes(1));
                return "built";
            },
            default);
        waiter.Join();

        Assert.Equal("built", second);
        Assert.Equal([true, false], host.Waits);
    }
}
