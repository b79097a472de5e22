using Microsoft.Playwright;
using RobustScreening.Api.Commands;
using static Microsoft.Playwright.Assertions;

namespace RobustScreening.Service.Tests;

/// <summary>The page's questions and answers, on and off the plain path.</summary>
[Trait("Needs", "Browser")]
public sealed class WebQuestionTests(Browser browser) : IClassFixture<TestBed>, IClassFixture<Browser>
{
    /// <summary>Twelve cohorts of 20, in which g0 rises with the drug.</summary>
    private static byte[] Cohorts(int seed)
    {
        var random = new Random(seed);
        return Tables.Of(
            240,
            [
                ("drug", i => i % 2 == 0 ? "control" : "treated"),
                ("site", i => $"c{i / 20}"),
                ("dose", i => "abc"[i % 3]),
                ("months", i => 1 + (i * 7 % 50)),
                ("censored", i => i % 5 == 0 ? 1 : 0),
                .. Tables.Features(30, (gene, i) => random.NextDouble() + (gene == 0 ? i % 2 : 0)),
            ]
        );
    }

    [SkippableFact]
    public async Task A_folder_of_counts_goes_through_the_check_of_its_samples_to_pathways()
    {
        using var scratch = new Scratch();
        foreach (var (path, text) in ReplicatesStudy.Files())
        {
            var nested = scratch[path.Replace("replicates/", path.EndsWith(".csv", StringComparison.Ordinal) ? "run/" : "run/counts/")];
            Directory.CreateDirectory(Path.GetDirectoryName(nested)!);
            File.WriteAllText(nested, text);
        }

        File.WriteAllText(scratch["run/reads.bam"], "BAM");
        var page = await browser.OpenAsync(OpenService.Address);
        await page.ChooseAsync(scratch["run"]);
        await page.ChooseAsync(scratch["pathways.gmt"]);
        await Expect(page.Locator(".chosen")).ToContainTextAsync("not sent: 1 file such as reads.bam");
        await page.Button("Upload").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync("run");
        await Expect(page.Locator("dl")).ToContainTextAsync("'run/samples.csv' was taken for the sample sheet");
        await page.Button($"Leave out {ReplicatesStudy.BadSample}").First.ClickAsync();

        // Enter does not run past a warning that has not been seen.
        await page.GetByLabel("Column of groups")
            .EvaluateAsync("input => { input.value = 'condition'; input.dispatchEvent(new Event('input')); input.form.requestSubmit(); }");
        await Expect(page.Locator("form > .error")).ToContainTextAsync("Nothing has run yet");
        await page.GetByText("Advanced").ClickAsync();
        await page.GetByLabel("Rate, count or bound").FillAsync("");
        await page.GetByText("Advanced").ClickAsync();
        await page.Button("Screen").ClickAsync();
        await page.GetByLabel("Rate, count or bound").FillAsync("0.01");
        await page.ScreenAsync("treated (2) against control (3)");

        await page.Offer("keep means of 10 or more, and run again").ClickAsync();
        await Expect(page.Locator(".answer")).ToContainTextAsync("of 3,8");
        await Expect(page.Locator(".answer")).ToContainTextAsync("at FDR 1%");
        await page.GetByLabel("Collection").SelectOptionAsync(new SelectOptionValue { Label = "pathways.gmt, version 1: 40 sets" });
        await page.Button("Test the sets").ClickAsync();
        await Expect(page.Locator("figure img")).ToHaveCountAsync(1);
        var saved = await page.RunAndWaitForDownloadAsync(() => page.Button("PNG").ClickAsync());
        Assert.Equal("run-condition-treated-against-control-without-treated-2-pathways-sets.png", saved.SuggestedFilename);
        await page.Link("STRESS RESPONSE").ClickAsync();
        await Expect(page.Locator("dl")).ToContainTextAsync("up, and is selected");
        await page.Locator("a.name").First.ClickAsync();
        await Expect(page.Locator("h1")).ToContainTextAsync("up00");
        await page.Link("Gene sets").ClickAsync();
        await Expect(page.Locator("tbody")).ToContainTextAsync("pathways.gmt");
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task The_form_runs_nothing_but_what_was_asked_and_keeps_it()
    {
        var dataset = await OpenService.UploadAsync(Cohorts(1));
        var page = await browser.OpenAsync(OpenService.Address, view: $"datasets/{dataset}");
        async Task RefusedAsync(string words)
        {
            await page.Button("Screen").ClickAsync();
            await Expect(page.Locator("form .error")).ToContainTextAsync(words);
        }

        await page.GetByLabel("Time to an event").CheckAsync();
        await page.GetByLabel("To the event, or").FillAsync("months");
        await page.GetByLabel("Event column").FillAsync("censored");
        await RefusedAsync("Tick the values");
        await page.GetByLabel("0 (192)").CheckAsync();
        await page.Button("Filter the samples").ClickAsync();
        await page.GetByLabel("Keep samples by").FillAsync("dos");
        await RefusedAsync("There is no column called “dos”");
        await page.GetByLabel("Keep samples by").FillAsync("dose");
        await page.GetByLabel("c (80)").UncheckAsync();
        await page.ReloadAsync();
        await page.ScreenAsync("160 samples, with 128 events");
        await Expect(page.Locator("h1")).ToHaveTextAsync("months until censored, where dose is a or b");

        await page.Button("Change it and run again").ClickAsync();
        await Expect(page.GetByLabel("0 (192)")).ToBeCheckedAsync();
        await page.Button("Remove this filter").ClickAsync();
        await page.GetByLabel("Compare several groups").CheckAsync();
        await page.GetByLabel("Column of the groups").FillAsync("dose");
        await page.GetByLabel("Look for").SelectOptionAsync("pairs");
        await Expect(page.Locator("form [role=status]")).ToContainTextAsync("This will run 3 screenings");
        await page.GetByLabel("An interaction").CheckAsync();
        await page.GetByLabel("Column of groups").FillAsync("drug");
        await page.GetByLabel("Does their difference").FillAsync("dose");
        await RefusedAsync("moderated");
        await page.GetByText("Advanced: method").ClickAsync();
        await page.GetByLabel("Automatic: as fits").SelectOptionAsync("");
        await page.ScreenAsync("The method is moderated");
        await Expect(page.Locator("h1")).ToContainTextAsync("as it depends on dose");
        await Expect(page.GetByText("None fits here")).ToBeVisibleAsync();
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task Cohorts_are_listed_in_counting_order_compared_and_combined()
    {
        var name = $"cohorts {Guid.NewGuid()}";
        var earlier = await OpenService.BatchAsync(
            await OpenService.UploadAsync(Cohorts(2), $"name={name}"),
            """{"within": "site", "request": {"response": "drug"}}"""
        );
        var page = await browser.OpenAsync(
            OpenService.Address,
            view: $"datasets/{await OpenService.UploadAsync(Cohorts(3), $"name={name}")}"
        );
        await page.GetByLabel("Column of groups").FillAsync("drug");
        await page.GetByLabel("Separately within").FillAsync("site");
        await page.Keyboard.PressAsync("Tab");
        await page.ScreenAsync("This will run 12 screenings");
        var batch = await OpenService.WaitAsync(await page.IdAsync("batches"), "batches");
        await OpenService.SendAsync("DELETE", $"/v1/screenings/{batch.List("screenings")[1]["id"]}");
        await page.ReloadAsync();

        await Expect(page.Locator("tbody").First.Locator("tr")).ToContainTextAsync(["c0", "It was deleted.", "c2", "c3"]);
        await page.GetByLabel("Also those that were not").CheckAsync();
        Assert.Equal(1 + (11 * 32), (await page.DownloadAsync("CSV")).TrimEnd().Split('\n').Length);
        await page.Locator($"a[href$='since={earlier["id"]}']").ClickAsync();
        await page.GetByLabel("Search labels").FillAsync(" c11 ");
        await Expect(page.Locator("tbody tr")).ToHaveCountAsync(1);
        await page.Locator("tbody a").ClickAsync();
        await Expect(page.Locator("section", new() { HasText = "Stayed" })).ToContainTextAsync("g0");
        await page.GoBackAsync();
        await Expect(page.GetByLabel("Search labels")).ToHaveValueAsync(" c11 ");

        await page.GoBackAsync();
        await page.Button("Combine them").ClickAsync();
        await page.Link("g0").ClickAsync();
        await Expect(page.Locator("dl")).ToContainTextAsync("Studies11");
        await page.Link("Combinations").ClickAsync();
        await Expect(page.Locator("tbody").First).ToContainTextAsync("c0; c10");

        await page.GotoAsync($"{OpenService.Address}#/batches/{earlier["id"]}");
        await Expect(page.GetByText("There is a newer version")).ToBeVisibleAsync();
        await page.RouteAsync("**/report.html", route => route.AbortAsync());
        await page.Button("Download the report").ClickAsync();
        await Expect(page.Locator(".error")).ToContainTextAsync("connection to the service was lost");
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task A_dot_far_down_the_ranking_opens_its_own_feature()
    {
        var screening = await OpenService.ScreenAsync(
            await OpenService.UploadAsync(new SimulatedTable(12, 3_000).Bytes),
            """{"response": "y", "method": "moderated"}"""
        );
        var far = (await OpenService.GetAsync($"/v1/screenings/{screening["id"]}/results?range=rank:2100:&sort=-effect&limit=1"))
            .List("items")[0]
            .Text("feature");
        var page = await browser.OpenAsync(OpenService.Address, view: $"screenings/{screening["id"]}?search={far}");

        await Expect(page.Locator(".ring")).ToBeAttachedAsync();
        await page.Link(far).FocusAsync();
        await page.Locator(".frame").First.ScrollIntoViewIfNeededAsync();
        var ring = (await page.Locator(".ring").BoundingBoxAsync())!;
        await page.Mouse.ClickAsync(ring.X + (ring.Width / 2), ring.Y + (ring.Height / 2));

        await Expect(page.Locator("h1")).ToHaveTextAsync(far);
    }
}
