using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using PuppeteerSharp;

namespace Morozov.Web.Tests.Browser;

/// <summary>Playwright needs commands that Debian's Firefox lacks, so Puppeteer drives it.</summary>
[Collection(SharedServers.Name)]
public sealed class FirefoxTests(TestServer server)
{
    private const string Drop = """
        json => {
            const dataTransfer = new DataTransfer();
            for (const [name, text] of JSON.parse(json)) dataTransfer.items.add(new File([text], name));
            document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        }
        """;

    [SkippableFact]
    public async Task Dropped_files_outlive_a_reload_and_give_the_tutorials_result()
    {
        using var nowhere = new Socket(SocketType.Stream, System.Net.Sockets.ProtocolType.Tcp);
        nowhere.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        await using var firefox = await LaunchAsync(((IPEndPoint)nowhere.LocalEndPoint!).Port);
        var page = await firefox.NewPageAsync();
        page.DefaultTimeout = Visit.PatienceMilliseconds;
        Task ShowsAsync(string pattern) => page.WaitForFunctionAsync("text => RegExp(text).test(document.body.innerText)", pattern);
        string[] names = ["study.yaml", "plate.msh", "camera.csv"];
        var files = names.Select(name =>
            new[] { name, File.ReadAllText(Repository.PathTo("studies", "tutorial", name)).Replace("name: plate", "name: fox") });

        await page.GoToAsync($"{server.Address}#/new");
        await ShowsAsync("The study is valid");
        await page.EvaluateFunctionAsync(Drop, JsonSerializer.Serialize(files));
        await ShowsAsync("Saved in this browser, with its files");
        await page.ReloadAsync();
        await ShowsAsync("fox: 1 scenario");
        await page.ClickAsync(".verdict .primary");

        await ShowsAsync("completed");
        await page.EvaluateExpressionAsync("location.hash = '#/scenario?study=fox'");
        await ShowsAsync(@"near_side[^±]*\s319\.\d+ ±");
        await page.WaitForSelectorAsync("canvas[aria-label^='Reconstruction']");
    }

    /// <param name="proxyPort">All but loopback goes there. Nothing listens, so the browser's own services reach no other host.</param>
    private static Task<IBrowser> LaunchAsync(int proxyPort) => Puppeteer.LaunchAsync(new LaunchOptions
    {
        Browser = SupportedBrowser.Firefox,
        ExecutablePath = ExternalTool.Require("firefox-esr"),
        Timeout = Visit.PatienceMilliseconds,
        DefaultViewport = new() { Width = 1280, Height = 800 },

        // It also asks the system's resolver directly, which this keeps from sending anything.
        Env = { ["RES_OPTIONS"] = "attempts:0" },
        ExtraPrefsFirefox = new()
        {
            ["network.proxy.type"] = 1,
            ["network.proxy.socks"] = "127.0.0.1",
            ["network.proxy.socks_port"] = proxyPort,
            ["network.proxy.socks5_remote_dns"] = true,
            ["network.proxy.failover_direct"] = false,
            ["network.proxy.allow_bypass"] = false,
            ["network.dns.disabled"] = true,
            ["network.trr.mode"] = 5,
            ["network.connectivity-service.enabled"] = false,
        },
    });
}
