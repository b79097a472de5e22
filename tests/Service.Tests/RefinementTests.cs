using System.Globalization;

namespace RobustScreening.Service.Tests;

public class RefinementTests : IClassFixture<TestBed>
{
    private static async Task<JsonNode> RefineAsync(JsonNode screening, string request)
    {
        var refinement = await OpenService.WaitAsync(
            (await OpenService.PostAsync($"/v1/screenings/{screening["id"]}/refinements", request)).Text("id"),
            "refinements"
        );
        Assert.True(refinement.Text("status") == "succeeded", refinement.ToJsonString());
        return refinement;
    }

    private static async Task<JsonNode> ScreenModelsAsync(string request) =>
        await OpenService.ScreenAsync(await OpenService.UploadAsync(Fixtures.Table("models.csv")), request);

    [Theory]
    [InlineData("linearScad", "linear", "y", "age")]
    [InlineData("logisticLasso", "logistic", "status", "y\", \"age")]
    public async Task The_path_is_the_reference_one_and_the_model_beats_a_constant(
        string reference,
        string model,
        string response,
        string excluded
    )
    {
        var screening = await ScreenModelsAsync($$"""{"response": "{{response}}", "exclude": ["{{excluded}}"]}""");

        var refinement = await RefineAsync(screening, $$$"""{"model": "{{{model}}}", "tuning": "cv", "evaluate": {"splits": 4}}""");

        foreach (
            var expected in JsonNode.Parse(File.ReadAllText(Path.Combine(Fixtures.Folder, "reference", "models.json")))![reference]!.List(
                "steps"
            )
        )
        {
            var step = refinement.List("path")[(int)expected.Number("step") - 1];
            var coefficients = step.List("kept")
                .Zip(step.List("coefficients"))
                .ToDictionary(pair => (int)pair.First - 2, pair => (double)pair.Second);
            Assert.All(expected.List("coefficients"), (wanted, j) => Assert.Equal((double)wanted, coefficients.GetValueOrDefault(j), 1e-4));
        }

        var heldOut = refinement["heldOut"]!;
        Assert.Contains("g01", refinement.List("kept").Select(feature => feature.Text("feature")));
        Assert.True(heldOut.Number("error") < heldOut.Number("baselineError"));
        Assert.True(model == "linear" ? heldOut["auc"] is null : heldOut.Number("auc") > 0.7);
    }

    [Fact]
    public async Task A_varying_coefficient_model_gives_curves_with_bands_and_says_what_they_ignore()
    {
        var refinement = await RefineAsync(
            await ScreenModelsAsync("""{"response": "y", "exposures": ["age"]}"""),
            """{"model": "varying-coefficient"}"""
        );

        Assert.Equal(["g01", "g02", "g03", "g04"], refinement.List("kept").Select(feature => feature.Text("feature")).Order());
        Assert.All(refinement.List("kept").SelectMany(feature => feature.List("curve")), point =>
            Assert.True(point.Number("lower") < point.Number("estimate") && point.Number("estimate") < point.Number("upper"))
        );
        Assert.Equal("bands-ignore-selection", Assert.Single(refinement.List("warnings")).Text("code"));
    }

    // Had the features been chosen on all samples, the best 14 of 3,000 would predict the held-out ones well.
    [Fact]
    public async Task On_pure_noise_the_held_out_error_is_no_better_than_a_constants()
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 60)
            .Select(_ =>
                string.Join(
                    ',',
                    Enumerable.Range(0, 3_001).Select(_ => random.NextDouble().ToString("0.0000", CultureInfo.InvariantCulture))
                )
            );
        var dataset = await OpenService.UploadAsync(
            $"y,{string.Join(',', Enumerable.Range(0, 3_000).Select(j => $"g{j}"))}\n{string.Join('\n', rows)}".Utf8()
        );
        var screening = await OpenService.ScreenAsync(
            dataset,
            """{"response": "y", "topVariance": 2500, "symmetric": true, "inference": {"method": "none"}}"""
        );

        var refinement = await RefineAsync(screening, """{"model": "linear", "tuning": "cv", "evaluate": {"splits": 20}}""");

        var (path, heldOut) = (refinement.List("path"), refinement["heldOut"]!);
        Assert.True(
            path.Min(step => step.Number("criterion")) < 0.7 * path[0].Number("criterion"),
            "The leak that this test guards against does not show."
        );
        Assert.True(heldOut.Number("error") >= heldOut.Number("baselineError"));
    }

    [SkippableFact]
    public async Task On_the_rat_eye_data_bic_keeps_the_papers_two_probes()
    {
        Skip.If(Repository.RealData is null, Repository.NoRealData);
        var dataset = await OpenService.UploadAsync(File.ReadAllBytes(Path.Combine(Repository.RealData, "rat_eye_18975.csv.gz")));

        var refinement = await RefineAsync(
            await OpenService.ScreenAsync(dataset, """{"response": "TRIM32", "topVariance": 3000, "inference": {"method": "none"}}"""),
            """{"model": "linear", "tuning": "bic"}"""
        );

        Assert.Equal(["1383110_at", "1389584_at"], refinement.List("kept").Select(feature => feature.Text("feature")).Order());
    }

    [Theory]
    [InlineData("""{"model": "logistic"}""", "two values")]
    [InlineData("""{"model": "varying-coefficient"}""", "exactly one exposure")]
    [InlineData("""{"model": "linear", "evaluate": {"testFraction": 0.99}}""", "Hold fewer out")]
    [InlineData("""{"model": "linear", "evaluate": {"splits": 0}}""", "'evaluate.splits'")]
    public async Task What_cannot_be_fitted_is_refused_at_once(string request, string mention) =>
        (
            await OpenService.SendAsync(
                "POST",
                $"/v1/screenings/{(await ScreenModelsAsync("""{"response": "y"}"""))["id"]}/refinements",
                request
            )
        ).AssertProblem(422, "invalid-request", mention);

    [Fact]
    public async Task A_feature_shows_its_points_its_curves_and_rho()
    {
        var (plain, adjusted) = (
            await ScreenModelsAsync("""{"response": "y"}"""),
            await ScreenModelsAsync("""{"response": "y", "exposures": ["age"]}""")
        );

        var feature = await OpenService.GetAsync($"/v1/screenings/{plain["id"]}/features/2");

        var (first, centre) = (
            feature.List("points")[0],
            feature.List("surface").Single(point => point.Number("responseLevel") == 0.5 && point.Number("featureLevel") == 0.5)
        );
        Assert.Equal(
            ("g01", "s001", -0.9619, -1.7408),
            (feature.Text("feature"), first.Text("sample"), first.Number("feature"), first.Number("response"))
        );
        Assert.Equal(0.2266666667 + (1.959964 * 0.07952451288), centre.Number("upper"), 1e-7);
        Assert.Equal(
            "age",
            Assert.Single((await OpenService.GetAsync($"/v1/screenings/{adjusted["id"]}/features/2")).List("curves")).Text("exposure")
        );
        (await OpenService.SendAsync("GET", $"/v1/screenings/{plain["id"]}/features/0")).AssertProblem(404, "not-found", "not screened");
    }
}
