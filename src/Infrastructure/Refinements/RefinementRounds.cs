using System.Runtime.InteropServices;
using System.Text;
using MathNet.Numerics.Statistics;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Refinements;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Models;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Infrastructure.Refinements;

/// <summary>One round: shard 0 fits the model to all samples, and each other shard is a split.</summary>
internal sealed class RefinementRounds(
    AppDbContext db,
    ScreeningPlanner planner,
    JobStore jobs,
    ResultStore results,
    DatasetReader datasets
) : IJobRounds
{
    private sealed record Fit(FittedModel Model, string[] WithGaps);

    /// <summary>The screening again, filters and all, on some of its samples. Its selection on all of them has seen the test ones.</summary>
    /// <param name="rows">As places in the dataset.</param>
    public static Run Rescreening(Run run, int[] rows)
    {
        var options = run.Options.Fdr is null ? run.Options with { Inference = InferenceMethod.None, Replicates = null } : run.Options;
        return run.Asking(run.Questions[0] with { Options = options, Order = rows }, hasEffects: options.MinEffect is not null);
    }

    public async Task<byte[]> RunShardAsync(Job job, byte[] input, CancellationToken cancellation)
    {
        var refinement = (Refinement)job;
        var screening = await jobs.FindAsync<Screening>(job.Workspace, refinement.ScreeningId, cancellation);
        var plan = await planner.PlanAsync(screening, cancellation);
        var runner = new LocalRunner(
            plan.Runs[0].Through(await datasets.SourcesAsync(plan.Dataset, cancellation)),
            threads: 1,
            cancellation
        );
        if (refinement.Settings.Model == RefinementModel.Forward)
        {
            return ToBytes(await SelectForwardAsync(plan, refinement.Settings, runner));
        }

        var samples = new ModelSamples(plan, refinement.Settings, runner);
        var split = BitConverter.ToInt32(input);
        if (split > 0)
        {
            return [.. MemoryMarshal.AsBytes([Evaluate(samples, plan.Runs[0], refinement.Settings.Evaluate!, split, runner)])];
        }

        var selected = await results.ReadSelectedAsync(screening, cancellation).ToListAsync(cancellation);
        var data = samples.With(selected.ConvertAll(row => row.Index));
        string[] withGaps = [.. selected.Where((_, j) => !data.Features[j].All(double.IsFinite)).Select(row => row.Feature)];
        return ToBytes(new Fit(ModelReport.Of(TunedModel.Fit(data, samples.Options, cancellation), selected, samples.Held), withGaps));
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
                ScoreTable.Defined(errors.StandardDeviation()),
                splits.Average(split => split.BaselineError),
                splits.Average(split => ScoreTable.Defined(split.Auc))
            );
        }

        return new RoundEnd(null);
    }

    private static byte[] ToBytes(Fit fit) => Encoding.UTF8.GetBytes(Json.Write(fit));

    private static HeldOut Evaluate(ModelSamples samples, Run run, Evaluation evaluation, int split, LocalRunner runner)
    {
        var (train, test) = HeldOut.Split(samples.With([]), samples.Options, evaluation.TestFraction!.Value, split);
        var ranking = runner.Screen(Rescreening(run, Array.ConvertAll(train, place => run.Cohort.Rows[samples.Positions[place]])))[0];
        var data = samples.With([.. ranking.Results.Where(result => result.Selected).Select(result => result.Index)]);
        return HeldOut.Of(data.Take(train), data.Take(test), samples.Options, runner.Cancellation);
    }

    private async Task<Fit> SelectForwardAsync(ScreeningPlan plan, RefinementRequest settings, LocalRunner runner)
    {
        var kept = new List<KeptFeature>();
        foreach (var step in ForwardSelection.Select(RefinementSubmitter.ForwardRun(plan.Runs[0]), settings.Steps!.Value, runner))
        {
            kept.Add(
                new KeptFeature(
                    step.Index,
                    await datasets.NameAsync(plan.Dataset, step.Index, runner.Cancellation),
                    null,
                    null,
                    step.PValue
                )
            );
        }

        return new Fit(new FittedModel(null, null, null, kept, null), []);
    }
}
