using static Microsoft.Playwright.Assertions;

namespace RobustScreening.Service.Tests;

/// <summary>Uploads that are interrupted, overlap, or are read again.</summary>
[Trait("Needs", "Browser")]
public sealed class WebUploadTests(Browser browser) : IClassFixture<TestBed>, IClassFixture<Browser>
{
    private static readonly string Table = Encoding.UTF8.GetString(new SimulatedTable(30, 5).Bytes);

    private static Task<List<JsonNode>> VersionsAsync(string name) => OpenService.ListAsync($"/v1/datasets?name={name}");

    [SkippableFact]
    public async Task A_lost_reply_makes_one_dataset_and_an_upload_that_ends_takes_over_nothing()
    {
        var name = $"{Guid.NewGuid()}.csv";
        var page = await browser.OpenAsync(OpenService.Address);
        var (tries, held) = (0, new TaskCompletionSource());
        await page.RouteAsync($"**/v1/datasets?name={name}", async route =>
        {
            if (tries++ == 0)
            {
                await route.FetchAsync();
                await route.AbortAsync();
                return;
            }

            await held.Task;
            await route.ContinueAsync();
        });

        await page.DropAsync(name, Table);
        await page.Button("Upload").ClickAsync();
        await Expect(page.Locator("#uploads")).ToContainTextAsync("Trying again");

        // Other data in a file of the same name is no version of the first.
        await page.DropAsync(name, Table.Replace("g0", "other"));
        await page.Button("Upload").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync($"{name} (2)");
        held.SetResult();

        await Expect(page.Locator("#uploads")).ToContainTextAsync($"{name}, version 1 is ready");
        await Expect(page.Locator("h1")).ToHaveTextAsync($"{name} (2)");
        Assert.Single(await VersionsAsync(name));
    }

    [SkippableFact]
    public async Task A_large_upload_goes_on_after_a_reload_and_leaves_no_bytes_when_canceled()
    {
        using var scratch = new Scratch();
        await using var cluster = await NewClusterAsync();
        using (var file = File.Create(scratch["large.csv"]))
        {
            file.SetLength(70 << 20);
        }

        var page = await browser.OpenAsync((await cluster.HostAsync(0)).Address);
        await page.AddInitScriptAsync(
            """
            const real = fetch;
            window.fetch = (path, options) => {
              const offset = options?.headers?.["Upload-Offset"];
              if (offset) document.body.dataset.offsets = `${document.body.dataset.offsets ?? ""} ${offset}`.trim();
              return Number(offset) > 0 ? new Promise((_, reject) => options.signal.addEventListener("abort", reject)) : real(path, options);
            };
            """
        );
        async Task SendAsync(string offsets)
        {
            await page.ReloadAsync();
            await page.ChooseAsync(scratch["large.csv"]);
            await page.Button("Upload").ClickAsync();
            await Expect(page.Locator("body")).ToHaveAttributeAsync("data-offsets", offsets);
        }

        await SendAsync($"0 {16 << 20}");
        await SendAsync($"{16 << 20}");
        await page.Button("Cancel the upload").ClickAsync();
        await Eventually.HoldsAsync(async () => await cluster.CountAsync("uploads") == 0);

        File.WriteAllText(scratch["small.csv"], Table);
        await page.ChooseAsync(scratch["small.csv"]);
        File.WriteAllText(scratch["small.csv"], "changed");
        File.SetLastWriteTimeUtc(scratch["small.csv"], DateTime.UtcNow.AddHours(1));
        await page.Button("Upload").ClickAsync();
        await Expect(page.Locator("#uploads .error")).ToContainTextAsync("small.csv was changed");
    }

    [SkippableFact]
    public async Task A_remedy_outlives_a_reload_and_marks_the_version_that_was_misread()
    {
        var name = $"{Guid.NewGuid()}.csv";
        var calls = Tables.Of(
            40,
            [("group", i => i % 2 == 0 ? "a" : "b"), .. Tables.Features(30, (j, i) => (i + j) % 17 == 0 ? 9 : i * (j + 1) / 2 % 3)]
        );
        var page = await browser.OpenAsync(OpenService.Address);
        await page.DropAsync("wrong sheet.csv", "id,age\nx,1\n");
        await page.DropAsync(name, Encoding.UTF8.GetString(calls));
        await page.Button("Remove wrong sheet.csv").ClickAsync();
        await page.Button("Upload").ClickAsync();
        var first = await page.IdAsync("datasets");
        await page.ReloadAsync();

        await page.Locator(".warning .remedy").First.ClickAsync();
        await Expect(page.Locator(".heading")).ToContainTextAsync("version 2");
        await OpenService.ScreenAsync(await page.IdAsync("datasets"), """{"response": "group", "method": "auto"}""");
        await OpenService.PostAsync(
            "/v1/schedules",
            $$$"""{"cron": "0 3 1 1 *", "datasetName": "{{{name}}}", "request": {"response": "group"}}"""
        );
        await page.Button("Delete this version").ClickAsync();
        await Expect(page.GetByText("for good?")).ToContainTextAsync("1 screening with it");
        await Expect(page.GetByText("for good?")).ToContainTextAsync("1 schedule will fall back to version 1");

        await page.GotoAsync($"{OpenService.Address}#/datasets/{first}");
        await Expect(page.GetByText("this version may be misread")).ToBeVisibleAsync();
        await page.Button("Add a version").ClickAsync();
        await page.DropAsync("later.csv", Table);
        await page.Button("Upload").ClickAsync();
        await Expect(page.Locator(".heading")).ToContainTextAsync("version 3");
        Assert.Empty(browser.Faults);
    }
}
