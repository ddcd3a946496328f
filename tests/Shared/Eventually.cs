using System.Diagnostics;

namespace Morozov.Testing;

/// <summary>Waits for something that another process brings about. The limit only ends a hang; it is no test of speed.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    public static Task HoldsAsync(Func<bool> condition, Func<string> failure) => HoldsAsync(() => Task.FromResult(condition()), failure);

    public static async Task HoldsAsync(Func<Task<bool>> condition, Func<string> failure)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(Pause(clock)))
        {
            if (clock.Elapsed > Limit)
                Assert.Fail(failure());
        }
    }

    // Each look takes processor time from what is waited for.
    private static int Pause(Stopwatch clock) => (int)Math.Clamp(clock.ElapsedMilliseconds / 10, 25, 200);
}
