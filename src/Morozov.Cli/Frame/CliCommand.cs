using System.CommandLine;
using Morozov.Cli.Running;
using Morozov.Numerics.Hosting;
using Npgsql;

namespace Morozov.Cli.Frame;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

/// <summary>The command cannot go on, through no fault of its input. The message is shown as it is.</summary>
internal sealed class CommandFailedException(string message) : Exception(message);

/// <summary>A subcommand. It throws what goes wrong, and <see cref="CommandLine"/> turns that into a message and an exit code.</summary>
internal abstract class CliCommand : Command
{
    protected CliCommand(string name, string description) : base(name, description) => SetAction(async (parsed, cancellation) =>
    {
        await using var context = new CommandContext(parsed, cancellation);
        // A silo has hosts of its own, which keep to --workers.
        using var hosted = SolveHost.Use(SiloOptions.AreIn(this) ? null : new TerminalHost());
        try
        {
            return await RunAsync(context);
        }
        catch (Exception error) when (context.ExplainFullDisk(error.InnerException is NpgsqlException cause ? cause : error) is { } full)
        {
            throw full;
        }
        finally
        {
            StatusLine.Clear();
        }
    });

    /// <summary>The NAME argument of a command about one stored study.</summary>
    protected static Argument<string> StudyName() => new("name") { Description = "The study's name, as `morozov list` shows it" };

    /// <summary>Returns an <see cref="ExitCode"/>.</summary>
    protected abstract Task<int> RunAsync(CommandContext context);
}
