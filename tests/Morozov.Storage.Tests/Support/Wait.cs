using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Morozov.Storage.Tests.Support;

internal static class Wait
{
    /// <summary>The deadline only keeps a broken test from hanging.</summary>
    public static async Task UntilAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(clock.Elapsed < TimeSpan.FromSeconds(25), $"It never came true that {text}");
            await Task.Delay(20);
        }
    }

    public static Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "") =>
        UntilAsync(() => Task.FromResult(condition()), text);
}
