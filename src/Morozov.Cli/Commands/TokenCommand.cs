using Morozov.Cli.Frame;
using Morozov.Web.Security;

namespace Morozov.Cli.Commands;

internal sealed class TokenCommand() : CliCommand("token", "Print the token that your `morozov serve` has when it is given none")
{
    protected override async Task<int> RunAsync(CommandContext context)
    {
        await Console.Out.WriteLineAsync(await new OwnToken(CommandContext.Home).ReadAsync(context.Cancellation));
        return ExitCode.Done;
    }
}
