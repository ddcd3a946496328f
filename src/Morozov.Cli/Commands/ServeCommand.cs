using System.CommandLine;
using Microsoft.Win32.SafeHandles;
using Morozov.Cli.Frame;
using Morozov.Numerics;
using Morozov.Web.Hosting;
using Morozov.Web.Security;

namespace Morozov.Cli.Commands;

internal sealed class ServeCommand : CliCommand
{
    private readonly Option<string?> _urls = new("--urls")
    {
        Description = $"Where to listen, separated by semicolons [env: ASPNETCORE_URLS; default: {ListenAddress.Default}]",
    };

    private readonly Option<string?> _tokenFile = new("--token-file")
    {
        Description = $"A file with the token that callers must show, in place of {AccessToken.Variable} [default: `morozov token`]",
        HelpName = "file",
    };

    private readonly Option<bool> _noToken = new("--no-token")
    {
        Description = "Ask for no token, and so let in every user of this machine. Only on loopback",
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
        foreach (var option in new Option[] { _urls, _tokenFile, _noToken, _certificate, _key, _basePath })
            Options.Add(option);
        SiloOptions.AddTo(this);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var silo = SiloOptions.Read(context);
        Interruption.Limit += silo.DrainTime + TimeSpan.FromSeconds(5);
        var web = await ReadWebSettingsAsync(context);
        foreach (var address in web.Addresses)
            address.CheckAvailable();
        foreach (var warning in web.Warnings())
            CommandContext.Say($"warning: {warning}");

        var database = await context.OpenDatabaseAsync();
        await MorozovServer.RunAsync(database, silo, web, bound => Announce(bound, web, context.Cancellation), context.Cancellation);
        return ExitCode.Done;
    }

    private async Task<WebSettings> ReadWebSettingsAsync(CommandContext context)
    {
        var isOpen = context.Get(_noToken);
        if (isOpen && context.Get(_tokenFile) is not null)
            throw new InputException($"Give {_tokenFile.Name} or {_noToken.Name}, not both.");
        var addresses = ListenAddress.ParseAll(context.Get(_urls) ?? CommandContext.Variable("ASPNETCORE_URLS"));
        var certificates = context.Get(_certificate) is { } chain ? WebSettings.LoadCertificates(chain, context.Get(_key)) : null;
        var given = isOpen ? null : AccessToken.Find(context.Get(_tokenFile), CommandContext.Variable(AccessToken.Variable));
        var own = isOpen || given is not null ? null : await new OwnToken(CommandContext.Home).ReadAsync(context.Cancellation);
        return new WebSettings(addresses, own is null ? given : new AccessToken(own), certificates)
        {
            BasePath = context.Get(_basePath) ?? CommandContext.Variable("MOROZOV_BASE_PATH") ?? "",
            Link = own is null ? null : new SignInLink(TimeProvider.System),
        };
    }

    private static void Announce(IReadOnlyList<ListenAddress> addresses, WebSettings web, CancellationToken stop)
    {
        // The records come first, since scripts start their commands as soon as they read the address.
        if (web.Link is not null)
            RecordAsOwn(addresses, stop);
        foreach (var address in addresses)
            CommandContext.Say($"Listening on {address}");
        if (web.Link is not { } link)
            return;

        CommandContext.Say($"Its token is in {new OwnToken(CommandContext.Home).FileName}, and `morozov token` prints it.");
        CommandContext.Say(OthersCanReadErrors()
            ? "Other users may read this file, so it holds no link to sign in with. Give the dashboard the token."
            : $"This link signs a browser in, once: {addresses[0].ForBrowser()}{web.BasePath}{link.Path}");
    }

    private static void RecordAsOwn(IReadOnlyList<ListenAddress> addresses, CancellationToken stop)
    {
        try
        {
            // Given up at the signal, since the port is free long before the silo has drained.
            foreach (var address in addresses)
                stop.Register(new OwnServers(CommandContext.Home).RecordAsync(address, stop).GetAwaiter().GetResult().Dispose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            CommandContext.Say($"warning: Your commands will not find this server's token, so set {AccessToken.Variable}. {error.Message}");
        }
    }

    // As with `serve 2> log`, or the output of a batch job.
    private static bool OthersCanReadErrors()
    {
        if (OperatingSystem.IsWindows())
            return false;
        using var errors = new FileStream(new SafeFileHandle(2, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return errors.CanSeek && (File.GetUnixFileMode(errors.SafeFileHandle) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) != 0;
    }
}
