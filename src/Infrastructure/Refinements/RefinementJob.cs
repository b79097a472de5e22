using System.Runtime.InteropServices;
using System.Text;
using MathNet.Numerics.Statistics;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Refinements;
using RobustScreening.Engine;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Models;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Infrastructure.Refinements;

/// <summary>One round: shard 0 fits the model to all samples, and each other shard is a split.</summary>
internal sealed class RefinementJob(AppDbContext db, ScreeningPlanner planner, ResultStore results, DatasetReader datasets) : IJobKind
{
    private sealed record Fit(FittedModel Model, string[] WithGaps);

    public async Task<byte[]> RunShardAsync(Job job, byte[] input, CancellationToken cancellation)
    {
        var (settings, split) = (((Refinement)job).Settings, BitConverter.ToInt32(input));
        var screening = await results.FindAsync(job.Workspace, ((Refinement)job).ScreeningId, cancellation);
        var plan = await planner.PlanAsync(screening, cancellation);
        var options = new ModelOptions(
            Enum.Parse<ModelKind>($"{settings.Model}"),
            Enum.Parse<Tuning>($"{settings.Tuning}"),
            settings.BasisSize ?? 0,
            plan.Problem.Options.Seed
        );
        int[] rows = [.. plan.Problem.Rows.Where(row => double.IsFinite(plan.Response[row]))];
        var highest = rows.Max(row => plan.Response[row]);
        var whole = new ModelData(
            [],
            options.Kind == ModelKind.Logistic ? Array.ConvertAll(plan.Response, y => y == highest ? 1.0 : 0) : plan.Response,
            options.Kind == ModelKind.VaryingCoefficient ? plan.Problem.Options.Exposures[0].Values : null
        );
        async Task<ModelData> WithAsync(IEnumerable<int> indexes) =>
            (whole with { Features = await datasets.FeaturesAsync(plan.Dataset, [.. indexes], cancellation) }).Take(rows);

        if (split == 0)
        {
            var selected = await results.ReadSelectedAsync(screening, cancellation);
            var data = await WithAsync(selected.Select(row => row.Index));
            string[] withGaps = [.. selected.Where((_, j) => !data.Features[j].All(double.IsFinite)).Select(row => row.Feature)];
            return Encoding.UTF8.GetBytes(Json.Write(new Fit(Describe(TunedModel.Fit(data, options, cancellation), selected), withGaps)));
        }

        var (train, test) = HeldOut.Split(whole.Take(rows), options, settings.Evaluate!.TestFraction!.Value, split);
        var rescreened = await WithAsync(Rescreen(plan, train.Select(place => rows[place]), cancellation));
        return [.. MemoryMarshal.AsBytes([HeldOut.Of(rescreened.Take(train), rescreened.Take(test), options, cancellation)])];
    }

    public async Task<RoundEnd> EndRoundAsync(Job job, CancellationToken cancellation)
    {
        var refinement = (Refinement)job;
        var outputs = await db
            .Shards.Where(shard => shard.JobId == job.Id)
            .OrderBy(shard => shard.Id)
            .Select(shard => shard.Output!)
            .ToListAsync(cancellation);
        (refinement.Model, var withGaps) = Json.Read<Fit>(Encoding.UTF8.GetString(outputs[0]));
        if (withGaps.Length > 0)
        {
            job.Warnings =
            [
                .. job.Warnings,
                new("gaps-filled", $"Missing and infinite values took their feature's median, in {Wording.FirstFew(withGaps)}."),
            ];
        }

        if (outputs.Skip(1).Select(output => MemoryMarshal.Read<HeldOut>(output)).ToList() is { Count: > 0 } splits)
        {
            var errors = splits.Select(split => split.Error).ToList();
            refinement.HeldOut = new HeldOutError(
                splits.Count,
                errors.Average(),
                Ranking.Defined(errors.StandardDeviation()),
                splits.Average(split => split.BaselineError),
                splits.Average(split => Ranking.Defined(split.Auc))
            );
        }

        return new RoundEnd(null);
    }

    private static FittedModel Describe(TunedModel model, List<ResultRow> selected)
    {
        var (chosen, at) = (model.Chosen, model.Path.Data.Exposure is { } exposure ? FeatureDetail.Grid(exposure) : null);
        var curves = at is null
            ? null
            : CoefficientCurve
                .Of(model, at)
                .ConvertAll(curve =>
                    at.Select(
                            (point, k) =>
                                new CurvePoint(
                                    point,
                                    curve.Estimates[k],
                                    curve.Estimates[k] - (Pointwise.Z * curve.StandardErrors[k]),
                                    curve.Estimates[k] + (Pointwise.Z * curve.StandardErrors[k])
                                )
                        )
                        .ToList()
                );
        return new FittedModel(
            chosen.Penalty,
            at is null ? chosen.Coefficients[0][0] : null,
            curves?[0],
            [
                .. chosen.Kept.Select(
                    (j, place) =>
                        new KeptFeature(
                            selected[j].Index,
                            selected[j].Feature,
                            at is null ? chosen.Coefficients[j + 1][0] : null,
                            curves?[place + 1]
                        )
                ),
            ],
            [
                .. model.Path.Steps.Zip(model.Criteria, (step, criterion) =>
                    new PathPoint(
                        step.Penalty,
                        criterion,
                        [.. step.Kept.Select(j => selected[j].Index)],
                        at is null ? [.. step.Kept.Select(j => step.Coefficients[j + 1][0])] : null
                    )
                ),
            ]
        );
    }

    /// <summary>The screening again, variance filter and all, on the training samples alone. Its selection on all samples has seen the test ones.</summary>
    private IEnumerable<int> Rescreen(ScreeningPlan plan, IEnumerable<int> trainingRows, CancellationToken cancellation)
    {
        var options = plan.Problem.Options;
        var problem = new Problem(
            plan.Response,
            options.Fdr is null ? options with { Inference = InferenceMethod.None, Replicates = null } : options,
            trainingRows
        );
        var screener = new BlockScreener(problem);
        void InBlocks(FeatureScore[] scores, BlockWork work)
        {
            foreach (
                var (start, count, values) in datasets
                    .ReadAsync(plan.Dataset, Array.ConvertAll(scores, score => score.Index), cancellation)
                    .ToBlockingEnumerable(cancellation)
            )
            {
                work(screener, values.Span, scores.AsSpan(start, count));
            }
        }

        return ScreeningRounds
            .Run(problem, plan.CandidatesIn(0, plan.Dataset.Features), InBlocks, cancellation)
            .Results.Where(result => result.Selected)
            .Select(result => result.Index);
    }
}
