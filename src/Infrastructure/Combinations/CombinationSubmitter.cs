using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Combinations;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Combining;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Screenings;
using RobustScreening.Infrastructure.Sets;
using static RobustScreening.Domain.Wording;
using static RobustScreening.Infrastructure.Screenings.RequestOptions;

namespace RobustScreening.Infrastructure.Combinations;

internal sealed class CombinationSubmitter(JobStore jobs, ScreeningPlanner planner, DatasetReader datasets, JobQueue queue)
{
    // The end of the job holds every combined feature, and a shard the figures of its share of them.
    private const long MostTests = 20_000_000;
    private const long TestsPerShard = 1_000_000;

    private sealed record Study(Screening Screening, string Label, ScreeningPlan Plan);

    public async Task<Combination> SubmitAsync(CombinationRequest asked, Origin origin, CancellationToken cancellation)
    {
        var request = asked with { Fdr = asked.Fdr ?? ResultTally.UsualLevel };
        Require((request.Screenings is null) != (request.BatchId is null), "A combination takes one of 'screenings' and 'batchId'.");
        Require(request.Fdr is > 0 and < 1, $"'fdr' is {request.Fdr}, but must be above 0 and below 1.");
        var studies = await StudiesAsync(request, origin.Workspace, cancellation);
        var tests = studies.Sum(study => (long)study.Screening.Features);
        Require(
            tests <= MostTests,
            $"The screenings have {tests:N0} results together, and {MostTests:N0} can be combined. Screen fewer features at a time."
        );
        var combination = new Combination
        {
            DatasetId = studies.DistinctBy(study => study.Screening.DatasetId).Count() == 1 ? studies[0].Screening.DatasetId : null,
            Request = request,
            Studies = studies.ConvertAll(study => new CombinedStudy(
                study.Screening.Id,
                study.Label,
                MetaAnalysis.SizeOf(study.Plan.Runs[0])
            )),
            Warnings = [.. await SharedSamplesAsync(studies, cancellation), .. OtherQuestions(studies)],
        };
        var shards = (int)((tests / TestsPerShard) + 1);
        var round = new Round([.. Enumerable.Range(0, shards).Select(BitConverter.GetBytes)], 1e-6 * tests * shards, 0.8);
        await queue.SubmitAsync(combination, [], new Submission(asked, origin), round, 60 * tests, cancellation);
        return combination;
    }

    private async Task<List<Study>> StudiesAsync(CombinationRequest request, string workspace, CancellationToken cancellation)
    {
        var wanted = request.Screenings?.Select(id => (Id: id, Label: (string?)null)).ToList()
            ?? await MembersAsync(request.BatchId!.Value, workspace, cancellation);
        Require(
            wanted.Count is >= 2 and <= Combination.MostStudies,
            $"A combination needs from 2 to {Combination.MostStudies} screenings, and has {wanted.Count}."
        );
        Require(
            wanted.DistinctBy(study => study.Id).Count() == wanted.Count,
            "'screenings' lists one twice, which would count its evidence twice. List each once."
        );
        var studies = new List<Study>();
        foreach (var (id, given) in wanted)
        {
            var screening = await jobs.FindSucceededAsync<Screening>(workspace, id, cancellation);
            var plan = await planner.PlanAsync(screening, cancellation);
            var label = given
                ?? screening.Request.Label
                ?? (screening.Request.Where is [.., { In: [var only] }] ? $"{plan.Dataset.Name}, {only.Text}" : plan.Dataset.Name);
            label += studies.Exists(study => study.Label == label) ? $" ({studies.Count + 1})" : "";
            try
            {
                Refusing(() => MetaAnalysis.Check(plan.Runs[0]));
                _ = request.By is null ? 0 : NameMatching.AnnotationPlace(screening, request.By);
            }
            catch (RefusalException refusal)
            {
                throw refusal.In($"For {Quote(label)}");
            }

            studies.Add(new Study(screening, label, plan));
        }

        return studies;
    }

    private async Task<List<(Guid Id, string? Label)>> MembersAsync(Guid batchId, string workspace, CancellationToken cancellation)
    {
        var batch = await jobs.FindSucceededAsync<Batch>(workspace, batchId, cancellation);
        Require(
            batch.Request.Within is not null,
            "Only a batch 'within' a variable asks one question of separate samples. The screenings of this one share theirs."
        );
        var succeeded = await jobs.All<Screening>(workspace)
            .Where(member => member.BatchId == batchId && member.Status == JobStatus.Succeeded)
            .Select(member => member.Id)
            .ToListAsync(cancellation);
        return [.. batch.Members.Where(member => succeeded.Contains(member.Id)).Select(member => (member.Id, (string?)member.Name))];
    }

    /// <summary>Samples are the same where their IDs are, and so are the subjects of one dataset.</summary>
    private async Task<List<Warning>> SharedSamplesAsync(List<Study> studies, CancellationToken cancellation)
    {
        var owners = new Dictionary<(Guid? Dataset, string Kind, string Name), string>();
        var shared = new List<(string Kind, string Name, string First, string Second)>();
        foreach (var (screening, label, plan) in studies)
        {
            var ids = await datasets.SampleIdsAsync(plan.Dataset, cancellation);
            var rows = plan.Runs[0].Pools?.Members.Samples ?? plan.Runs[0].Cohort.Rows;
            var samples = rows.Select(row => (ids is null ? screening.DatasetId : null, "sample", ScreeningPlan.SampleNames(ids)(row)));
            var subjects = plan.Screenings[0].Resolved.Subject is { } subject
                ? rows.Select(row => (screening.DatasetId, "subject", subject.TextAt(row)))
                : [];
            foreach (var key in samples.Concat(subjects).Distinct().Where(key => !owners.TryAdd(key, label)))
            {
                shared.Add((key.Item2, key.Item3, owners[key], label));
            }
        }

        if (shared is not [var (kind, _, first, second), ..])
        {
            return [];
        }

        var names = shared
            .Where(found => (found.Kind, found.First, found.Second) == (kind, first, second))
            .Select(found => found.Name)
            .ToList();
        return
        [
            new(
                "shared-samples",
                $"{Quote(first)} and {Quote(second)} share {Count(names.Count, kind)}: {FirstFew(names)}. If those are the same, their evidence counts twice, and the p-values are too small."
            ),
        ];
    }

    private static IEnumerable<Warning> OtherQuestions(List<Study> studies)
    {
        static string Sides(Study study, bool isTurned = false) =>
            study.Screening.Overview?.Groups is [var a, var b]
                ? $"{(isTurned ? a : b).Label} against {(isTurned ? b : a).Label}"
                : study.Screening.Request.Response;
        bool IsSame(Study study, bool isTurned) => Sides(study, isTurned).Equals(Sides(studies[0]), StringComparison.OrdinalIgnoreCase);
        if (studies.Find(study => !IsSame(study, false) && IsSame(study, true)) is { } turned)
        {
            yield return new(
                "groups-reversed",
                $"{Quote(studies[0].Label)} has {Sides(studies[0])}, and {Quote(turned.Label)} has {Sides(turned)}, so true effects cancel. Screen one of them again with 'compare' the other way round."
            );
        }
        else if (studies.Find(study => !IsSame(study, false)) is { } other)
        {
            yield return new(
                "different-questions",
                $"{Quote(studies[0].Label)} has {Sides(studies[0])}, and {Quote(other.Label)} has {Sides(other)}. Check that a positive effect means the same in both."
            );
        }
    }
}
