using System.Runtime.InteropServices;

namespace Morozov.Cli.Output;

/// <summary>Streams to standard output, and stops quietly when the reader has gone, as `head` does.</summary>
internal static class StandardOutput
{
    private const int Descriptor = 1;
    private const short ErrorOrHangUp = 0x8 | 0x10;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

    public static async Task WriteAsync(Func<Stream, CancellationToken, Task> write, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // The console's stream hides a broken pipe, and would let a million rows be read for nobody.
        await using var watch = new Timer(_ => CancelIfClosed(stop), null, CheckInterval, CheckInterval);
        await using var output = Console.OpenStandardOutput();
        try
        {
            await write(output, stop.Token);
        }
        catch (Exception) when (stop.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            // The reader has all that it wanted.
        }
    }

    private static void CancelIfClosed(CancellationTokenSource stop)
    {
        var request = new PollRequest(Descriptor, 0, 0);
        if (!OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.Happened & ErrorOrHangUp) != 0)
            stop.Cancel();
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeout);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int File, short Wanted, short Happened);
}
