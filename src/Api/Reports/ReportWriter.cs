using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Api.Batches;
using RobustScreening.Api.Plots;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Combinations;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Screenings;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Api.Reports;

/// <summary>A screening or a batch as one file that needs no network.</summary>
internal sealed class ReportWriter(
    ScreeningPlots plots,
    MarkerPlot markers,
    FollowUpSections followUps,
    JobStore jobs,
    ResultStore store,
    ScreeningPlanner planner,
    DatasetReader datasets,
    IHttpContextAccessor http,
    OpenMode open
)
{
    public const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    private const int TopResults = 50;
    private const int TopOfEach = 10;
    private const int MostMembersListed = 50;
    private const int MostSamplesListed = 30;

    /// <summary>Where the report was asked for; null where the service lives only as long as one command.</summary>
    private string? Server =>
        open.OwnKey is null && http.HttpContext?.Request is { } asked ? $"{asked.Scheme}://{asked.Host}{asked.PathBase}" : null;

    public async Task<Html> OfAsync(Screening screening, CancellationToken cancellation)
    {
        var plan = await planner.PlanAsync(screening, cancellation);
        var top = await store.ReadAllAsync(screening, cancellation).Take(TopResults).ToListAsync(cancellation);
        var ofFeature = screening.Overview switch
        {
            { Events: not null } => "survival",
            { Groups: not null } => "groups",
            _ => "scatter",
        };
        var pictures = new List<Html>();
        foreach (
            var kind in new[]
            {
                "volcano",
                screening.AnnotationNames?.Contains("chromosome") == true ? "manhattan" : "ma",
                ofFeature,
                "heatmap",
                "samples",
                "p-values",
            }
        )
        {
            pictures.Add(await PictureAsync(kind, () => plots.PrepareAsync(screening, kind, top[0].Index, cancellation)));
        }

        var body = Html.Of(
            $"""
            <p class=answer>{screening.Overview?.Summary
                ?? $"{screening.Selected:N0} of {Count(screening.Features, "feature")} were selected."}</p>
            {Warnings([.. plan.Dataset.Warnings, .. screening.Warnings])}
            <h2>Plots</h2><div class=plots>{Html.Join(pictures)}</div>
            <h2>The top {top.Count}</h2>{Results(top)}
            {await followUps.OfAsync(screening, cancellation)}
            <h2>Samples</h2>{await SamplesAsync(screening, plan, cancellation)}
            """
        );
        return Document(
            screening.Request.Label ?? Captions.Title(screening),
            body,
            MethodsParagraph.Of(screening, Question(screening)),
            screening,
            screening.Submitted ?? screening.Request,
            plan.Dataset
        );
    }

    public async Task<Html> OfAsync(Batch batch, List<LabelledScreening> members, CancellationToken cancellation)
    {
        var first =
            members.Count > 0
                ? members[0].Screening
                : throw RefusalException.Conflict("no-results", "All of the batch's screenings were canceled or deleted.");
        var plan = await planner.PlanAsync(first, cancellation);
        var sections = new List<Html>();
        foreach (var (screening, label) in members.Take(MostMembersListed))
        {
            var top = await store.ReadSelectedAsync(screening, cancellation).Take(TopOfEach).ToListAsync(cancellation);
            sections.Add(Html.Of($"<h2>{label}</h2><p>{screening.Overview!.Summary}</p>{Results(top)}"));
        }

        var against = batch.Request.Reference is { } reference ? And([.. reference.Select(label => label.Text)]) : "the rest";
        var (title, question) = batch.Request switch
        {
            { EachClassOf: { } column } => ($"Markers of every group in {column}", $"comparing each group in {column} with {against}"),
            { EachPairOf: { } column } => ($"Every pair of groups in {column}", $"comparing every two groups in {column}"),
            { Within: { } column } => ($"{first.Request.Response} within each {column}", $"{Question(first)} within each {column}"),
            _ => ($"A batch of {Count(members.Count, "response")}", $"against each of {Count(members.Count, "response")}"),
        };
        var methods = members
            .DistinctBy(member => member.Screening.Request.Method)
            .Select(member =>
                (batch.Request.MayLeaveOut ? $"As for {member.Label}: " : "") + MethodsParagraph.Of(member.Screening, question)
            );
        var rest = members.Count > MostMembersListed ? $" The first {MostMembersListed} are listed below." : "";
        var body = Html.Of(
            $"""
            <p class=answer>{members.Count(member => member.Screening.Selected > 0)} of {Count(
                members.Count,
                "screening"
            )} selected features.{rest}</p>
            {Warnings([.. plan.Dataset.Warnings, .. batch.Warnings])}
            {await PictureAsync("markers", () => markers.PrepareAsync(batch.Request, members, cancellation))}
            {await followUps.OfAsync(batch, cancellation)}
            {Html.Join(sections)}
            <h2>Samples of {members[0].Label}</h2>{await SamplesAsync(first, plan, cancellation)}
            """
        );
        return Document(title, body, string.Join(' ', methods), batch, batch.Request, plan.Dataset);
    }

    /// <summary>An enrichment is a part of its screening's report.</summary>
    public async Task<Html> OfAsync(Enrichment job, CancellationToken cancellation) =>
        await OfAsync(await jobs.FindAsync<Screening>(job.Workspace, job.ScreeningId, cancellation), cancellation);

    public async Task<Html> OfAsync(Combination job, CancellationToken cancellation)
    {
        List<Html> parts = [await followUps.OfAsync(job, cancellation)];
        foreach (var study in job.Studies.Take(MostMembersListed))
        {
            var screening = await jobs.FindAsync<Screening>(job.Workspace, study.ScreeningId, cancellation);
            var reproduction = new Reproduction(
                screening,
                screening.Submitted ?? screening.Request,
                await datasets.FindAsync(screening, cancellation),
                Server
            );
            parts.Add(
                Html.Of(
                    $"<h2>{study.Label}</h2><p>{screening.Overview?.Summary}</p><p>{MethodsParagraph.Of(screening, Question(screening))}</p>{reproduction.Section()}"
                )
            );
        }

        return Document(job.Request.Label ?? $"A combination of {job.Studies.Count} studies", Html.Join(parts));
    }

    private Html Document(string title, Html body, string methods, Job job, object request, Dataset dataset) =>
        Document(
            title,
            Html.Of(
                $"""
                {body}
                <h2>Methods</h2><p>{methods}</p><p>{MethodsParagraph.Citation}</p>
                <h2>To reproduce it</h2>{new Reproduction(job, request, dataset, Server).Section()}
                """
            )
        );

    private static Html Document(string title, Html body)
    {
        using var style = new StreamReader(typeof(ReportWriter).Assembly.GetManifestResourceStream("report.css")!);

        return Html.Of(
            $"""
            <!doctype html>
            <html lang=en><head><meta charset=utf-8><meta name=viewport content="width=device-width, initial-scale=1">
            <meta http-equiv=Content-Security-Policy content="{Policy}">
            <title>{title}</title><style>{new Html(style.ReadToEnd())}</style></head>
            <body><h1>{title}</h1>
            {body}
            </body></html>
            """
        );
    }

    private static string Question(Screening screening)
    {
        var response = screening.Request.Event is null
            ? screening.Request.Response
            : $"the time to the event ({screening.Request.Response})";
        return screening.Overview?.Groups is [var reference, var cases]
            ? $"comparing {cases.Label} with {reference.Label} in {response}"
            : $"against {response}";
    }

    public static Html Warnings(IEnumerable<Warning> warnings) =>
        Html.Join(warnings.Select(warning => Html.Of($"<p class=warning>{warning.Message}</p>")));

    private static Html Results(List<ResultRow> rows)
    {
        static string? Cell(ResultField field, ResultRow row) =>
            field.Text?.Invoke(row)
            ?? (field.Number?.Invoke(row) is { } number && !double.IsNaN(number) ? $"{number:G3}".ToLowerInvariant() : null);
        var annotations = (rows is [var first, ..] ? first.Page.AnnotationNames : null)?.Take(2).ToList() ?? [];
        var fields = ResultKinds
            .Screening.WithAnnotations(annotations)
            .FindAll(field =>
                (field.Heading is not null || !ResultKinds.Screening.Fields.Contains(field))
                && rows.Exists(row => Cell(field, row) is { Length: > 0 })
            );
        return rows.Count == 0
            ? new Html("")
            : Html.Table(
                ["Rank", "Feature", .. fields.Select(field => field.Heading ?? field.Name), "Selected"],
                rows.Select(row =>
                    (string[])
                        [$"{row.Rank:N0}", row.Feature, .. fields.Select(field => Cell(field, row) ?? ""), row.Selected ? "yes" : "no"]
                )
            );
    }

    /// <summary>As an image, so that nothing in it can act on the page.</summary>
    public static async Task<Html> PictureAsync(string kind, Func<Task<Action<Figure>>> prepare)
    {
        try
        {
            var svg = Figure.Render(await prepare(), new PlotOptions(), asSvg: true);
            return Html.Of($"<img alt=\"The plot '{kind}'\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(svg)}\">");
        }
        catch (RefusalException refusal) when (refusal.Code == "nothing-to-plot")
        {
            return new Html("");
        }
    }

    private async Task<Html> SamplesAsync(Screening screening, ScreeningPlan plan, CancellationToken cancellation)
    {
        var ids = await datasets.SampleIdsAsync(plan.Dataset, cancellation);
        var run = plan.Runs[0];
        static IEnumerable<string[]> Rows(SampleChoice choice, Func<int, string> names) =>
            choice.Dropped.Select(drop =>
                new[]
                {
                    drop.Reason == DropReason.Incomplete ? $"Dropped for lack of {drop.Rule}" : $"Dropped by {drop.Rule}",
                    $"{drop.Count:N0}",
                    FirstFew(drop.Samples.Select(names), drop.Count, MostSamplesListed),
                }
            );
        List<string[]> rows =
        [
            ["In the dataset", $"{plan.Dataset.Samples:N0}", ""],
        ];
        if (run.Pools is { } pools)
        {
            rows.AddRange(Rows(pools.Choice, ScreeningPlan.SampleNames(ids)));
            rows.Add(["In pools that are too small", $"{pools.Small.Sum(pool => pool.Size):N0}", ""]);
            rows.Add(["Summed", $"{pools.Sizes.Sum():N0}", $"Into {Count(pools.Sizes.Length, "pool")}, which the rows below count"]);
        }

        rows.AddRange(Rows(run.Choice, plan.NamesOf(plan.Screenings[0], ids)));
        rows.Add([
            "Kept",
            $"{screening.Samples:N0}",
            string.Join(", ", screening.Overview?.Groups?.Select(group => $"{group.Label}: {group.Samples:N0}") ?? []),
        ]);
        var used = screening.Samples <= MostSamplesListed ? UsedSamples.Of(screening, plan, ids).ToList() : [];
        var each = used.Select(sample => new[] { sample.Id, sample.Group ?? "", $"{sample.SizeFactor:G3}", $"{sample.Weight:G3}" });
        var details = used is [{ Weight: not null }, ..] ? Html.Table(["Sample", "Group", "Size factor", "Weight"], each) : new Html("");
        return Html.Join([Html.Table(["", "Samples", "Which"], rows), details]);
    }
}
