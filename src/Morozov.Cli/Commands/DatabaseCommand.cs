using Morozov.Cli.Frame;
using Morozov.Storage.Querying;

namespace Morozov.Cli.Commands;

internal sealed class DatabaseCommand()
    : CliCommand("database", "Print a read-only URL for psql, pandas or Grafana, and keep the private database up until Ctrl-C")
{
    protected override async Task<int> RunAsync(CommandContext context)
    {
        var database = await context.OpenDatabaseAsync();
        await Console.Out.WriteLineAsync(await ReaderLogin.GetUrlAsync(database, context.Cancellation));
        await Console.Out.FlushAsync(context.Cancellation);
        if (!database.IsPrivate)
            return ExitCode.Done;

        CommandContext.Say("That URL can read the views of the schema public, such as results, probes and studies. Ctrl-C closes it.");
        await Task.Delay(Timeout.Infinite, context.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Interrupted;
    }
}
