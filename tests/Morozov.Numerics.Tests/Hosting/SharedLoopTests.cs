using Morozov.Numerics.Hosting;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Hosting;

public class SharedLoopTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public void Every_piece_of_nested_loops_runs_once()
    {
        using var scope = SolveHost.Use(new ThreadHost(3));
        var runs = new int[40 * 40];

        SharedLoop.For(40, outer => SharedLoop.For(40, inner => Interlocked.Increment(ref runs[(40 * outer) + inner])));

        Assert.All(runs, count => Assert.Equal(1, count));
    }

    [Fact]
    public void The_first_faulty_piece_is_thrown_even_if_a_later_one_fails_sooner()
    {
        using var scope = SolveHost.Use(new ThreadHost(1));
        using var failed = new ManualResetEventSlim();

        var fault = Assert.Throws<InputException>(() => SharedLoop.For(2, piece =>
        {
            if (piece == 0)
                failed.Wait(Patience);
            failed.Set();
            throw new InputException($"piece {piece}");
        }));

        Assert.Equal("piece 0", fault.Message);
    }

    [Fact]
    public void A_leader_with_no_piece_left_joins_the_loops_of_its_helper()
    {
        using var scope = SolveHost.Use(new ThreadHost(1));
        using var helped = new ManualResetEventSlim();
        var (leader, joined) = (Thread.CurrentThread, false);
        void Inner(int piece)
        {
            if (Thread.CurrentThread == leader)
                joined = true;
            else if (!joined)
                Thread.Sleep(1);
        }

        SharedLoop.Do(() => helped.Wait(Patience), () =>
        {
            helped.Set();
            SharedLoop.For(30_000, Inner);
        });

        Assert.True(joined);
    }

    [Fact]
    public void A_thread_that_is_wanted_back_takes_no_further_piece()
    {
        var host = new ThreadHost(1);
        using var scope = SolveHost.Use(host);
        using var recalled = new ManualResetEventSlim();
        var (leader, elsewhere) = (Thread.CurrentThread, 0);

        SharedLoop.For(50, _ =>
        {
            if (Thread.CurrentThread != leader)
            {
                (host.WantsThreadsBack, elsewhere) = (true, elsewhere + 1);
                recalled.Set();
            }
            recalled.Wait(Patience);
            Thread.Sleep(1);
        });

        Assert.Equal(1, elsewhere);
    }
}
