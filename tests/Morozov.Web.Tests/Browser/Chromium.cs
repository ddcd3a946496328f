using System.Text;
using Microsoft.Playwright;

namespace Morozov.Web.Tests.Browser;

/// <summary>The machine's own Chromium, started once for the tests that share this fixture.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        _playwright?.Dispose();
    }

    internal async Task<Visit> VisitAsync(TestServer server, string path, int width = 1280)
    {
        // The shell is the same engine without the windows, which take most of the time that a new tab does.
        var executable = ExternalTool.Require("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = executable, Args = ["--disable-gpu", "--disable-quic"] });

        var context = await _browser.NewContextAsync(
            new() { BaseURL = server.Address.ToString(), ViewportSize = new() { Width = width, Height = 800 } });
        var page = await context.NewPageAsync();
        var visit = new Visit(page, server.Address);
        await page.GotoAsync(path);
        return visit;
    }
}

/// <summary>A tab. Closing it asserts that nothing went wrong in it, and that no request left the server's origin.</summary>
internal sealed class Visit : IAsyncDisposable
{
    // Only ends a hang; it is no test of speed.
    public const int PatienceMilliseconds = 90_000;

    private readonly System.Collections.Concurrent.ConcurrentQueue<string> _faults = [];

    public Visit(IPage page, Uri origin)
    {
        Page = page;
        page.SetDefaultTimeout(PatienceMilliseconds);
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Dialog += (_, dialog) => _faults.Enqueue($"A script opened a dialog: {dialog.Message}");
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                _faults.Enqueue($"{message.Text} at {message.Location}");
        };
        page.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal) && !origin.IsBaseOf(new Uri(request.Url)))
                _faults.Enqueue($"A request left for {request.Url}");
        };
    }

    public IPage Page { get; }

    /// <summary>Browsers log every error status, also one that the test brings about.</summary>
    public int? ExpectedStatus { get; set; }

    /// <summary>And every connection that fails.</summary>
    public bool ExpectsCuts { get; set; }

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Heading(string name) => Page.GetByRole(AriaRole.Heading, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public static FilePayload Upload(string name, byte[] content) => new() { Name = name, MimeType = "text/plain", Buffer = content };

    public Task AddAsync(params (string Name, string Text)[] files) =>
        Page.Locator("input[type=file]").SetInputFilesAsync(files.Select(file => Upload(file.Name, Encoding.UTF8.GetBytes(file.Text))));

    /// <summary>Playwright cannot drag from outside the page, but Chromium's own protocol can.</summary>
    public async Task DropAsync(string path)
    {
        var browser = await Page.Context.NewCDPSessionAsync(Page);
        var data = new { items = Array.Empty<object>(), files = new[] { path }, dragOperationsMask = 1 };
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
            await browser.SendAsync("Input.dispatchDragEvent", new() { ["type"] = type, ["x"] = 200, ["y"] = 300, ["data"] = data });
    }

    /// <summary>Saves a format from a card's first row of downloads with that label.</summary>
    public async Task<string> DownloadAsync(string card, string row, string format)
    {
        var link = Page.GetByRole(AriaRole.Region, new() { Name = card, Exact = true })
            .GetByRole(AriaRole.Group, new() { Name = row, Exact = true }).GetByText($"↓ {format}").First;
        return await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(() => link.ClickAsync())).PathAsync());
    }

    /// <summary>The canvas of a drawn chart or field, by the start of its description.</summary>
    public ILocator Picture(string description) =>
        Page.Locator($"[role=img][aria-label^='{description}'] canvas, canvas[aria-label^='{description}']").First;

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        bool IsExpected(string fault) => fault.Contains($"status of {ExpectedStatus} ", StringComparison.Ordinal)
            || (ExpectsCuts && fault.Contains("net::ERR_", StringComparison.Ordinal));
        var faults = string.Join('\n', _faults.Where(fault => !IsExpected(fault)));
        Assert.True(faults.Length == 0, faults);
    }
}
