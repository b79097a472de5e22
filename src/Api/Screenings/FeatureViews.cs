using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Screenings;

/// <summary>One feature, as its screening saw it.</summary>
internal sealed class FeatureViews(ScreeningPlanner planner, ResultOrders orders, DatasetReader datasets)
{
    public async Task<ResultRow> ResultAsync(Screening screening, int index, CancellationToken cancellation) =>
        await orders.FindAsync(screening, await datasets.FindAsync(screening, cancellation), index, cancellation)
        ?? throw new RefusalException(
            RefusalKind.NotFound,
            "not-found",
            $"The feature {index} was not screened in {screening.Id}. Take the 'index' of one of its results."
        );

    public async Task<FeatureView> GetAsync(Screening screening, int index, CancellationToken cancellation)
    {
        var plan = await planner.PlanAsync(screening, cancellation);
        var result = await ResultAsync(screening, index, cancellation);

        var run = plan.Runs[0];
        var asked = plan.Screenings[0].Resolved;
        var names = plan.NamesOf(plan.Screenings[0], await datasets.SampleIdsAsync(plan.Dataset, cancellation));
        using var source = run.Through(await datasets.SourcesAsync(plan.Dataset, cancellation))();
        var values = run.Read(source, [index], cancellation)[0];
        var wild = run.Fit(0, cancellation).WildChances(values);
        var detail = FeatureDetail.Of(run, values, cancellation);

        SamplePoint Point(int place)
        {
            var position = detail.Rows[place];
            var row = run.Cohort.Rows[position];
            var x = values[position];
            var y = run.Outcomes[0].Values[position];
            var isFitted = detail.Curves.Count > 0;
            return new SamplePoint(
                names(row),
                Finite(x),
                Finite(y),
                isFitted ? Finite(detail.X[place]) : null,
                isFitted ? Finite(detail.Y[place]) : null,
                double.IsFinite(x) && double.IsFinite(y) ? null : new Infinities(SignIfInfinite(x), SignIfInfinite(y)),
                run.Outcomes[0].Events?[position]
            )
            {
                WildChance = wild?[position],
                Subject = asked.Subject?.TextAt(ScreeningPlan.InputOf(run, position)),
                Interaction = asked.Interaction?.TextAt(ScreeningPlan.InputOf(run, position)),
            };
        }

        return new FeatureView(
            index,
            result.Feature,
            result,
            [.. Enumerable.Range(0, detail.Rows.Length).OrderBy(place => run.Cohort.Rows[detail.Rows[place]]).Select(Point)],
            [
                .. detail.Curves.Select(
                    (curve, j) =>
                        new FittedCurve(run.Cohort.Exposures[j].Name!, curve.IsCategorical, curve.At, curve.Feature, curve.Response)
                ),
            ],
            [.. detail.Surface.Select(View)]
        );
    }

    private static SurfacePoint View(Pointwise point) =>
        new(
            point.ResponseLevel,
            point.FeatureLevel,
            Finite(point.Rho),
            Finite(point.StandardError),
            Finite(Math.Max(-1, point.Rho - (Pointwise.Z * point.StandardError))),
            Finite(Math.Min(1, point.Rho + (Pointwise.Z * point.StandardError)))
        );

    private static int SignIfInfinite(double value) => double.IsFinite(value) ? 0 : Math.Sign(value);

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
