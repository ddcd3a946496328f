using Morozov.Cli.Frame;
using Morozov.Numerics;

namespace Morozov.Cli.Output;

/// <summary>Where a command's result goes: a file, or standard output.</summary>
internal static class Destination
{
    public static bool IsStandardOutput(string? path) => path is null or "-" or "/dev/stdout";

    /// <summary>Refuses what cannot work, before anything is started or computed.</summary>
    public static void Check(string? path, bool isBinary = false)
    {
        if (path is not null && !IsStandardOutput(path))
            OutputFile.Check(path);
        else if (isBinary && !Console.IsOutputRedirected)
            throw new InputException("That format is not for a terminal. Name a file with --out.");
    }

    public static Task WriteAsync(string? path, Func<Stream, CancellationToken, Task> write, CancellationToken cancellation) =>
        path is null || IsStandardOutput(path)
            ? StandardOutput.WriteAsync(write, cancellation)
            : OutputFile.WriteAsync(path, stream => write(stream, cancellation), cancellation);

    public static Task WriteTextAsync(string? path, Func<TextWriter, CancellationToken, Task> write, CancellationToken cancellation) =>
        WriteAsync(
            path,
            async (output, token) =>
            {
                await using var writer = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true);
                await write(writer, token);
            },
            cancellation);

    /// <summary>Writes a figure or a page, and says where.</summary>
    public static async Task SaveAsync(string? path, byte[] content, CancellationToken cancellation)
    {
        await WriteAsync(path, content, cancellation);
        if (!IsStandardOutput(path))
            CommandContext.Say($"Wrote {path}");
    }

    public static Task WriteAsync(string? path, byte[] content, CancellationToken cancellation) =>
        WriteAsync(path, (stream, token) => stream.WriteAsync(content, token).AsTask(), cancellation);
}
