using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Web.Hosting;
using Morozov.Web.Security;

namespace Morozov.Cli.Commands;

internal sealed class ServeCommand : CliCommand
{
    private readonly Option<string?> _urls = new("--urls")
    {
        Description = "Where to listen, separated by semicolons. Beyond loopback, a token is needed "
            + $"[env: ASPNETCORE_URLS; default: {ListenAddress.Default}]",
    };

    private readonly Option<string?> _tokenFile = new("--token-file")
    {
        Description = $"A file with the token that callers must show, in place of {AccessToken.Variable}",
        HelpName = "file",
    };

    private readonly Option<string?> _certificate = new("--https-certificate")
    {
        Description = "The certificate for https addresses, with its chain",
        HelpName = "pem",
    };

    private readonly Option<string?> _key = new("--https-key") { Description = "The key of that certificate", HelpName = "pem" };

    private readonly Option<string?> _basePath = new("--base-path")
    {
        Description = "The path under which a proxy shows this server, such as /morozov [env: MOROZOV_BASE_PATH]",
        HelpName = "path",
    };

    public ServeCommand() : base("serve", "Run a long-lived silo with the HTTP API and the dashboard")
    {
        foreach (var option in new[] { _urls, _tokenFile, _certificate, _key, _basePath })
            Options.Add(option);
        SiloOptions.AddTo(this);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var silo = SiloOptions.Read(context);
        Interruption.Limit += silo.DrainTime + TimeSpan.FromSeconds(5);
        var web = new WebSettings(
            ListenAddress.ParseAll(context.Get(_urls) ?? CommandContext.Variable("ASPNETCORE_URLS")),
            AccessToken.Find(context.Get(_tokenFile), CommandContext.Variable(AccessToken.Variable)),
            context.Get(_certificate) is { } certificate ? WebSettings.LoadCertificates(certificate, context.Get(_key)) : null)
        {
            BasePath = context.Get(_basePath) ?? CommandContext.Variable("MOROZOV_BASE_PATH") ?? "",
        };
        foreach (var address in web.Addresses)
            address.CheckAvailable();
        foreach (var warning in web.Warnings())
            CommandContext.Say($"warning: {warning}");

        await MorozovServer.RunAsync(await context.OpenDatabaseAsync(), silo, web, Announce, context.Cancellation);
        return ExitCode.Done;
    }

    private static void Announce(IReadOnlyList<ListenAddress> addresses)
    {
        foreach (var address in addresses)
            CommandContext.Say($"Listening on {address}");
    }
}
