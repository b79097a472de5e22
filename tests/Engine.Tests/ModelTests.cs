using System.Globalization;
using System.Text.Json.Nodes;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Models;
using RobustScreening.Engine.Quality;
using static RobustScreening.Engine.Tests.Data;

namespace RobustScreening.Engine.Tests;

/// <summary>The reference paths come from the R packages ncvreg, glmnet and grpreg.</summary>
public class ModelTests
{
    private static readonly JsonNode Reference = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "models.json")))!;
    private static readonly string[][] Table =
    [
        .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "models.csv")).Select(line => line.Split(',')),
    ];
    private static readonly string[] Names = [.. Reference["features"]!.AsArray().Select(name => $"{name}")];

    private static double[] Read(string name) =>
        [
            .. Table
                .Skip(1)
                .Select(row => row[Array.IndexOf(Table[0], name)])
                .Select(cell =>
                    cell switch
                    {
                        "control" => 1,
                        "case" => 0,
                        _ => double.Parse(cell, CultureInfo.InvariantCulture),
                    }
                ),
        ];

    private static IEnumerable<(JsonNode Expected, PathStep Step)> Steps(string model, ModelPath path) =>
        Reference[model]!["steps"]!.AsArray().Select(expected => (expected!, path.Steps[(int)expected!["step"]! - 1]));

    private static void AssertNumbers(JsonNode? expected, IEnumerable<double> actual) =>
        Assert.Equal(expected is JsonArray many ? many.Select(number => (double)number!) : [(double)expected!], actual, (a, b) =>
            Math.Abs(a - b) < 1e-4
        );

    [Theory]
    [InlineData("linearScad", "y")]
    [InlineData("logisticLasso", "status")]
    public void A_path_has_the_reference_coefficients(string model, string response)
    {
        var path = new ModelPath(
            response == "y" ? RefinementModel.Linear : RefinementModel.Logistic,
            new([.. Names.Select(Read)], Read(response)),
            0
        );

        Assert.Equal((100, 0), (path.Steps.Count, path.Steps[0].Freedom));
        Assert.All(Steps(model, path), pair =>
        {
            AssertNumbers(pair.Expected["lambda"], [pair.Step.Penalty]);
            AssertNumbers(pair.Expected["intercept"], pair.Step.Coefficients[0]);
            AssertNumbers(pair.Expected["coefficients"], pair.Step.Coefficients.Skip(1).Select(group => group[0]));
        });
    }

    [Fact]
    public void The_varying_coefficient_path_has_the_reference_groups_and_fits()
    {
        var data = new ModelData([.. Names.Select(Read)], Read("y"), Read("age"));

        var path = new ModelPath(RefinementModel.VaryingCoefficient, data, 4);

        Assert.All(Steps("varyingGroupScad", path), pair =>
        {
            AssertNumbers(pair.Expected["lambda"], [pair.Step.Penalty]);
            Assert.Equal(pair.Expected["kept"]!.AsArray().Select(name => $"{name}"), pair.Step.Kept.Select(j => Names[j]));
            AssertNumbers(pair.Expected["firstFitted"], path.Predictor(data)(pair.Step).Take(5));
        });
    }

    [Theory]
    [InlineData(nameof(RefinementTuning.Bic))]
    [InlineData(nameof(RefinementTuning.Cv))]
    public void Tuning_keeps_the_true_features_despite_gaps_and_constants(string tuning)
    {
        var random = new Random(1);
        double[][] features = [.. Columns(12, 300, _ => random.Normal()), Column(300, _ => 5), Column(300, _ => double.NaN)];
        var (z, signal) = (Column(300, _ => random.NextDouble()), Column(300, i => (2 * features[3][i]) - (2 * features[7][i])));
        features[3][0] = double.NaN;
        foreach (var kind in Enum.GetValues<RefinementModel>())
        {
            var y = Column(300, i => signal[i] + random.Normal() is var value && kind == RefinementModel.Logistic
                    ? value > 0
                        ? 1
                        : 0
                    : value);

            var kept = TunedModel
                .Fit(
                    new(features, y, kind == RefinementModel.VaryingCoefficient ? z : null),
                    new(kind, Enum.Parse<RefinementTuning>(tuning), 4, 1)
                )
                .Chosen.Kept.ToHashSet();

            Assert.Superset(new HashSet<int> { 3, 7 }, kept);
            Assert.InRange(kept.Count, 2, tuning == nameof(RefinementTuning.Bic) ? 3 : 11);
        }
    }

    [Fact]
    public void Bands_cover_a_varying_coefficient_about_95_times_in_100()
    {
        var random = new Random(2);
        double[] at = [0.25, 0.5, 0.75];
        var covered = Enumerable
            .Range(0, 300)
            .Average(_ =>
            {
                var (x, z) = (Column(200, _ => 10 * random.Normal()), Column(200, _ => random.NextDouble()));
                var y = Column(200, i => z[i] + ((1 + (z[i] * z[i])) * x[i]) + ((1 + z[i]) * random.Normal()));
                var curve = CoefficientCurve.Of(
                    TunedModel.Fit(new([x], y, z), new(RefinementModel.VaryingCoefficient, RefinementTuning.Bic, 4, 1)),
                    at
                )[1];
                return at.Select(
                        (point, k) => Math.Abs(curve.Estimates[k] - 1 - (point * point)) <= Pointwise.Z * curve.StandardErrors[k] ? 1.0 : 0
                    )
                    .Average();
            });

        Assert.InRange(covered, 0.91, 0.98);
    }

    [Fact]
    public void The_auc_counts_ties_as_half() => Assert.Equal(4.5 / 6, HeldOut.AreaUnderCurve([0.1, 0.4, 0.4, 0.6, 0.8], [0, 0, 1, 0, 1]));

    [Fact]
    public void Rho_and_its_standard_error_are_the_reference_ones()
    {
        var surface = FeatureDetail.Of(Screener.RunOf([], Read("y"), NoPValues), Read("g01")).Surface;

        Assert.All(Reference["pointwise"]!["points"]!.AsArray(), expected =>
        {
            var point = surface.Single(point =>
                point.ResponseLevel == (double)expected!["responseLevel"]! && point.FeatureLevel == (double)expected["featureLevel"]!
            );
            AssertClose((double)expected!["rho"]!, point.Rho, 1e-9);
            AssertClose((double)expected["standardError"]!, point.StandardError, 1e-9);
        });
    }

    // For a bivariate normal with correlation r, ρ at the two medians is 2 asin(r) / π; under independence it is 0 everywhere.
    [Theory]
    [InlineData(0.0, 0.5)]
    [InlineData(0.0, 0.25)]
    [InlineData(0.6, 0.5)]
    public void Pointwise_intervals_cover_about_95_times_in_100(double r, double level)
    {
        var random = new Random(3);
        var covered = Enumerable
            .Range(0, 2000)
            .Average(_ =>
            {
                var x = Column(1000, _ => random.Normal());
                var point = Pointwise.Surface(x, Column(1000, i => (r * x[i]) + (Math.Sqrt(1 - (r * r)) * random.Normal())), [level])[0];
                return Math.Abs(point.Rho - (2 * Math.Asin(r) / Math.PI)) <= Pointwise.Z * point.StandardError ? 1.0 : 0;
            });

        Assert.InRange(covered, 0.93, 0.97);
    }

    [Fact]
    public void Fitted_curves_follow_each_exposure_with_the_others_at_their_medians()
    {
        var random = new Random(4);
        var (age, site) = (Column(300, _ => 20 + (60 * random.NextDouble())), Column(300, i => i % 3));
        var (x, y) = (
            Column(300, i => i == 7 ? double.NaN : (age[i] * age[i] / 100) + (5 * site[i]) + (0.01 * random.Heavy())),
            Column(300, i => -age[i] + (0.01 * random.Heavy()))
        );

        var detail = FeatureDetail.Of(Screener.RunOf([], y, new() { Exposures = [new(age), new(site)] }), x);

        Assert.Equal(299, detail.Rows.Length);
        Assert.Equal(detail.Curves[0].At.Select(at => (at * at / 100) + 5), detail.Curves[0].Feature, (a, b) => Math.Abs(a - b) < 0.05);
        Assert.Equal(detail.Curves[0].At.Select(at => -at), detail.Curves[0].Response, (a, b) => Math.Abs(a - b) < 0.05);
        Assert.Equal([0.0, 5, 10], detail.Curves[1].Feature.Select(fit => Math.Round(fit - detail.Curves[1].Feature[0], 1)));
    }
}
