using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RobustScreening.Api.Commands;
using RobustScreening.Infrastructure.PrivateDatabase;
using static Microsoft.Playwright.Assertions;

namespace RobustScreening.Service.Tests;

[Trait("Needs", "Browser")]
public sealed class WebPageTests(Browser browser) : IClassFixture<TestBed>, IClassFixture<Browser>
{
    public const string Hostile = "<img src=x onerror=alert(1)>";

    public static byte[] HostileTable => Encoding.UTF8.GetString(new SimulatedTable(80, 60).Bytes).Replace(",g0,", $",{Hostile},").Utf8();

    [SkippableFact]
    public async Task A_file_goes_through_a_remedy_to_its_download_and_a_hostile_name_stays_text()
    {
        var page = await browser.OpenAsync(OpenService.Address, width: 1366);
        await page.DropAsync("study.csv", Encoding.UTF8.GetString(HostileTable).Replace("\ns20,", "\ncut,1\ns20,"));
        await page.Button("Upload").ClickAsync();
        await Expect(page.Locator("#uploads .error")).ToContainTextAsync("Line 22");
        await page.Button("Leave line 22 out.").ClickAsync();
        await Expect(page.Locator("dl")).ToContainTextAsync("80, in rows");

        await page.GetByLabel("Follow a number").CheckAsync();
        await page.GetByLabel("Response").FillAsync("y");
        await page.GetByLabel("Adjust for").FillAsync("z");
        await page.Button("Screen").ClickAsync();
        var id = await page.IdAsync("screenings");
        await Expect(page.Locator("figure img")).ToHaveCountAsync(3);
        Assert.Equal(await OpenService.CsvAsync(id), await page.DownloadAsync("CSV"));
        Assert.DoesNotContain(Hostile, await page.DownloadAsync("Download the report"));

        // The search and the order are in the URL, so they outlive a reload.
        await page.Button("Effect").ClickAsync();
        await page.GetByLabel("Search features").FillAsync("onerror");
        await Expect(page).ToHaveURLAsync($"{OpenService.Address}#/screenings/{id}?search=onerror&sort=-effect");
        await page.ReloadAsync();
        await Expect(page.Locator("a.name")).ToHaveTextAsync([Hostile]);
        Assert.Equal(2, (await page.DownloadAsync("CSV")).TrimEnd().Split('\n').Length);

        // The row rings its dot in the volcano, and a click there opens the feature.
        await Expect(page.Locator(".ring")).ToBeAttachedAsync();
        await page.Locator("a.name").FocusAsync();
        await Expect(page.Locator(".ring")).ToHaveTextAsync(Hostile);
        await page.Locator(".frame").First.ScrollIntoViewIfNeededAsync();
        var ring = (await page.Locator(".ring").BoundingBoxAsync())!;
        await page.Mouse.ClickAsync(ring.X + (ring.Width / 2), ring.Y + (ring.Height / 2));
        await Expect(page.Locator("h1")).ToHaveTextAsync(Hostile);

        await page.Link("y, adjusted for z").ClickAsync();
        await Expect(page).ToHaveURLAsync($"{OpenService.Address}#/screenings/{id}?search=onerror&sort=-effect");
        await page.Button("Fit").ClickAsync();
        await Expect(page.GetByText("Predicting a constant")).ToBeVisibleAsync();
        await Expect(page.Locator("tbody")).ToContainTextAsync([Hostile]);
        await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
        await Expect(page.GetByText("Held exposure")).ToBeVisibleAsync();
        Assert.Equal("cv", JsonNode.Parse(await page.DownloadAsync("Download the model"))!["request"]!.Text("tuning"));
        await page.Button("Delete this model").ClickAsync();
        await page.Button("Delete for good").ClickAsync();
        await page.IdAsync("screenings");
        Assert.Empty(await OpenService.ListAsync($"/v1/screenings/{id}/refinements?"));
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task Two_groups_survival_and_markers_go_from_the_drop_to_the_report()
    {
        var files = ExampleStudy.Files();
        var page = await browser.OpenAsync(OpenService.Address, width: 1366);
        await page.DropAsync($"{Guid.NewGuid()} 'counts'.csv", files["counts.csv"]);
        await page.DropAsync("visits.csv", files["visits.csv"]);
        await page.Button("Upload").ClickAsync();
        await Expect(page.Locator("dl")).ToContainTextAsync("360, in columns");
        var dataset = page.Url;

        async Task AskAsync(string answer, params string[] inReport)
        {
            await page.Button("Screen").ClickAsync();
            await Expect(page.Locator(".answer")).ToContainTextAsync(answer);
            var report = await page.DownloadAsync("Download the report");
            Assert.All([.. inReport, "data:image/svg+xml", "median-ratio", "SHA-256"], words => Assert.Contains(words, report));
            Assert.DoesNotMatch("(src|href)=\"(?!data:)", report);
        }

        await page.GetByLabel("Column of groups").FillAsync("diagnosis");
        await page.GetByLabel("mild (120)").SelectOptionAsync("");
        await page.GetByLabel("severe (120)").SelectOptionAsync("case");
        await page.GetByLabel("Adjust for").FillAsync("age");
        await page.Button("Take patient as the subject").ClickAsync();
        await page.Offer("Scale by median ratio, take logs").ClickAsync();
        await Expect(page.Locator("form .warning")).ToHaveCountAsync(0);
        await AskAsync("between severe (120) and control (120)", "severe01", "Dropped by &#39;compare&#39;");
        Assert.Equal(await page.DownloadAsync("CSV"), await RunAsync(await page.Locator("pre").First.InnerTextAsync()));

        await page.GotoAsync(dataset);
        await Expect(page.GetByLabel("severe (120)")).ToHaveValueAsync("case");
        await page.GetByLabel("Time to an event").CheckAsync();
        await page.GetByLabel("To the event, or").FillAsync("months");
        await page.GetByLabel("Event column").FillAsync("died");
        await Expect(page.GetByText("Which values mean")).ToBeVisibleAsync();
        await AskAsync("Positive means an earlier event", "risk01", "martingale");

        await page.GotoAsync(dataset);
        await page.GetByLabel("Markers of every group").CheckAsync();
        await page.GetByLabel("Column of clusters").FillAsync("diagnosis");
        await AskAsync("of 3 groups", "Markers of every group in diagnosis", "severe01");
        await Expect(page.Locator("figure img")).ToHaveCountAsync(1);
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task By_keyboard_on_a_narrow_window_a_key_is_asked_for_and_a_screening_canceled_and_scheduled()
    {
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(workers: 0);
        var key = await cluster.AddKeyAsync("lab");
        var page = await browser.OpenAsync(api.Address, width: 360);
        Task PressAsync(string name) => page.Button(name).PressAsync("Enter");

        await page.GetByLabel("API key").FillAsync(key);
        await page.Keyboard.PressAsync("Enter");
        await PressAsync("Try an example");
        await page.GetByLabel("Column of groups").FillAsync("relapse");
        await page.Keyboard.PressAsync("Enter");
        await PressAsync("Cancel");
        await Expect(page.GetByText("It was canceled.")).ToBeVisibleAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync("relapse: yes against no");
        await Expect(page.Locator("details pre")).ToContainTextAsync("Bearer $ROBUST_SCREENING_KEY");
        Assert.Equal(360, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        await PressAsync("Put it on a schedule");
        await PressAsync("Create");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Schedule for example");
        Assert.Equal(1, await cluster.CountAsync("schedules WHERE workspace = 'lab' AND settings -> 'request' ->> 'response' = 'relapse'"));
        await page.GetByLabel("Request").FillAsync("""{"response": "relaps"}""");
        await PressAsync("Save and run now");
        await Expect(page.Locator(".error")).ToContainTextAsync("The nearest name is 'relapse'");
        await page.GetByLabel("Request").FillAsync("""{"response": "outcome",""");
        await PressAsync("Save");
        await Expect(page.GetByText("The request cannot be read")).ToBeVisibleAsync();
        await page.GetByLabel("Request").FillAsync("""{"response": "outcome"}""");
        await PressAsync("Save and run now");
        await Expect(page.Locator("h1")).ToHaveTextAsync("outcome");

        // A job that is deleted while it is awaited says so.
        await (api with { Key = key }).SendAsync("DELETE", $"/v1/screenings/{await page.IdAsync("screenings")}");
        await Expect(page.Locator(".error")).ToContainTextAsync("It was deleted");
        await Expect(page.Locator("#account")).ToContainTextAsync("Workspace: lab");
        await PressAsync("Sign out");
        await Expect(page.GetByLabel("API key")).ToBeVisibleAsync();
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task Under_a_path_behind_nginx_the_page_signs_in_and_swagger_locations_and_the_dashboard_work()
    {
        var nginx = Shell.Find("nginx") ?? "/usr/sbin/nginx";
        Skip.If(!File.Exists(nginx), "Install nginx to test the service behind it.");
        using var provider = await Provider.StartAsync();
        using var scratch = new Scratch();
        await using var cluster = await NewClusterAsync();
        var direct = await cluster.HostAsync(1, [("PathBase", "/screen"), .. provider.Settings]);
        var address = new Uri($"http://127.0.0.1:{Companion.FreePort()}/screen/");
        string[] temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        File.WriteAllText(
            scratch["nginx.conf"],
            $$"""
            daemon off; master_process off; pid nginx.pid; events {}
            http {
              access_log off; {{string.Concat(temporary.Select(kind => $"{kind}_temp_path {kind};"))}}
              server {
                listen 127.0.0.1:{{address.Port}};
                location /screen/ { proxy_pass {{direct.Address}}screen/; proxy_set_header Host $http_host; }
              }
            }
            """
        );
        using var proxy = new Companion(nginx, "-p", scratch.Folder, "-c", "nginx.conf", "-e", "stderr");
        var api = new Client(address, await provider.TokenAsync("lab"));
        await Eventually.HoldsAsync(() =>
            api.SendAsync("GET", "health/live").ContinueWith(reply => reply.IsCompletedSuccessfully, TaskScheduler.Default)
        );

        // The provider's token endpoint is on another origin, and its tokens for the page last four seconds.
        var page = await browser.OpenAsync(address, width: 1366, "http://127.0.0.1:");
        await page.Button("Sign in").ClickAsync();
        await page.Button("Try an example").ClickAsync();
        await page.GetByLabel("Column of groups").FillAsync("relapse");
        var first = await page.EvaluateAsync<string>("JSON.parse(sessionStorage.session).secret");
        await Eventually.HoldsAsync(async () =>
            (await (api with { Key = first }).SendAsync("GET", "v1/methods")).Status == HttpStatusCode.Unauthorized
        );
        await page.Button("Screen").ClickAsync();
        await page.IdAsync("screenings");
        await Expect(page.Locator("figure img")).ToHaveCountAsync(3);
        await Expect(page.Locator("pre").First).ToContainTextAsync($"--server {address}");
        await page.GetByRole(AriaRole.Link, new() { Name = "API", Exact = true }).ClickAsync();
        await Expect(page.GetByText("Submit a screening", new() { Exact = true })).ToBeVisibleAsync();

        var created = await api.SendAsync("POST", "v1/datasets", HostileTable);
        Assert.Equal($"/screen/v1/datasets/{created.Json["id"]}", $"{created.Message.Headers.Location}");
        Assert.Equal(2, (await api.ListAsync("v1/datasets?")).Count);
        Assert.Equal("/screen", (await api.GetAsync("openapi/v1.json")).List("servers")[0].Text("url"));
        var dashboard = api with { Key = await cluster.AddKeyAsync("ops", isOperator: true) };
        var style = Regex
            .Match((await dashboard.SendAsync("GET", "hangfire/")).Checked.Text, "href=\"(/screen/hangfire/css[^\"]*)")
            .Groups[1]
            .Value;
        Assert.Equal("text/css", (await dashboard.SendAsync("GET", style)).Checked.Message.Content.Headers.ContentType!.MediaType);
        Assert.Empty(browser.Faults);
    }

    /// <summary>Runs the command that the page shows in a shell, and gives the table that it saves.</summary>
    private static async Task<string> RunAsync(string command)
    {
        using var scratch = new Scratch();
        var program = $"'{ProgramProcess.Dotnet}' '{Path.Combine(AppContext.BaseDirectory, "robust-screening.dll")}'";
        var (succeeded, output) = await Shell.RunAsync(
            ["bash", "-c", $"robust-screening() {{ {program} \"$@\"; }}; {command}"],
            scratch.Folder
        );
        Assert.True(succeeded, output);
        Assert.Contains("severe01", File.ReadAllText(scratch["report.html"]));
        return File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder, "*.csv")));
    }
}
