using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RobustScreening.Infrastructure.PrivateDatabase;

namespace RobustScreening.Service.Tests.Harness;

/// <summary>One Chromium for a test class. It notes what a page must never do.</summary>
public sealed class Browser : IAsyncLifetime
{
    private static readonly string? Chromium = Shell.Find("chromium") ?? Shell.Find("chromium-browser") ?? Shell.Find("google-chrome");

    private IPlaywright? playwright;
    private IBrowser? browser;

    public List<string> Faults { get; } = [];

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }

    /// <param name="provider">How the addresses start that the page may call besides the service.</param>
    public async Task<IPage> OpenAsync(Uri address, int width = 1366, string? provider = null, string view = "")
    {
        Skip.If(Chromium is null, "Chromium is not on the PATH. Install it (apt install chromium) to test the web page.");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium, Args = ["--disable-quic"] });
        await Task.WhenAll(browser.Contexts.Select(earlier => earlier.CloseAsync()));
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 800 },
            }
        );
        var patience = (float)Eventually.Patience.TotalMilliseconds / 3;
        page.SetDefaultTimeout(patience);
        Assertions.SetDefaultExpectTimeout(patience);
        string[] allowed = [address.GetLeftPart(UriPartial.Authority), provider ?? "data:", "data:"];
        Faults.Clear();
        page.Dialog += (_, dialog) => Faults.Add($"A dialog opened: {dialog.Message}");
        page.PageError += (_, error) => Faults.Add(error);
        page.Request += (_, request) => Faults.AddRange(allowed.Any(request.Url.Contains) ? [] : [$"The page asked for {request.Url}"]);
        page.Response += (_, response) => Faults.AddRange(response.Status < 500 ? [] : [$"{response.Url} gave {response.Status}"]);
        await page.GotoAsync($"{address}#/{view}");
        return page;
    }
}

internal static class Pages
{
    public static ILocator Button(this IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Link(this IPage page, string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    /// <summary>The button whose name holds these words.</summary>
    public static ILocator Offer(this IPage page, string words) => page.GetByRole(AriaRole.Button, new() { Name = words });

    /// <summary>As a user drags a file onto the page.</summary>
    public static async Task DropAsync(this IPage page, string name, string text)
    {
        var dragged = await page.EvaluateHandleAsync(
            "([name, text]) => { const held = new DataTransfer(); held.items.add(new File([text], name)); return held; }",
            new[] { name, text }
        );
        await page.Locator(".drop").DispatchEventAsync("drop", new { dataTransfer = dragged });
        await page.Button($"Remove {name}").WaitForAsync();
    }

    public static Task ChooseAsync(this IPage page, string path) =>
        page.Locator(Directory.Exists(path) ? "input[webkitdirectory]" : "input[type=file]:not([webkitdirectory])")
            .SetInputFilesAsync(path);

    /// <summary>Presses Screen once the form has said what it would do.</summary>
    public static async Task ScreenAsync(this IPage page, string outlook = "This will")
    {
        await Assertions.Expect(page.Locator("form [role=status]")).ToContainTextAsync(outlook);
        await page.Button("Screen").ClickAsync();
    }

    /// <summary>The ID in the address of the view, once that is of this kind.</summary>
    public static async Task<string> IdAsync(this IPage page, string kind)
    {
        await Assertions.Expect(page).ToHaveURLAsync(new Regex($"#/{kind}/[0-9a-f-]+($|\\?)"));
        return page.Url.Split('?')[0].Split('/')[^1];
    }

    public static async Task<string> DownloadAsync(this IPage page, string button) =>
        await File.ReadAllTextAsync(await (await page.RunAndWaitForDownloadAsync(() => page.Button(button).ClickAsync())).PathAsync());
}
