using System.CommandLine;
using Morozov.Cluster;
using Morozov.Numerics;
using Morozov.Reports.Text;
using Morozov.Storage;
using Morozov.Storage.Connecting;
using Morozov.Web.Client;
using Npgsql;

namespace Morozov.Cli.Frame;

/// <summary>Parses the arguments, runs the command, and turns every fault into one message and an exit code.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(RootCommand root, string[] args, CancellationToken cancellation)
    {
        // A study's name or an SQL text may start with @, which would otherwise name a file of arguments.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            return RefuseArguments(parsed);

        try
        {
            var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            var (message, code) = Describe(error);
            Console.Error.WriteLine($"error: {string.Join('\n', message.Split('\n').Select(Escape.Terminal))}");
            if (parsed.GetValue(GlobalOptions.Verbose))
                Console.Error.WriteLine(error);
            return code;
        }
    }

    private static int RefuseArguments(ParseResult parsed)
    {
        foreach (var error in parsed.Errors)
            Console.Error.WriteLine($"error: {Escape.Terminal(error.Message.ReplaceLineEndings(" ").Replace("\t", ""))}");
        var command = parsed.CommandResult.Command is CliCommand known ? $"morozov {known.Name}" : "morozov";
        Console.Error.WriteLine($"`{command} --help` shows the usage.");
        return ExitCode.BadInput;
    }

    private static (string Message, int Code) Describe(Exception error) => error switch
    {
        InputException => (error.Message, ExitCode.BadInput),
        DatabaseBusyException => (error.Message, ExitCode.Failed),
        NpgsqlException => ($"The database failed: {error.Message}. What was stored is kept; run the command again.", ExitCode.Failed),
        CommandFailedException or DatabaseException or ClusterException or ServerException or IOException or UnauthorizedAccessException =>
            (error.Message, ExitCode.Failed),
        _ when error.GetBaseException() is OutOfMemoryException => (
            "There is not enough memory. What was stored is kept. Use a coarser mesh, fewer scenarios or fewer --workers, or give the "
            + "process more memory.",
            ExitCode.Failed),
        _ => ($"Unexpected {error.GetType().Name}: {error.Message} (--verbose shows where)", ExitCode.Failed),
    };
}
