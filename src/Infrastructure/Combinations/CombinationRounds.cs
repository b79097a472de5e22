using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Combinations;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Combining;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Sets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Combinations;

/// <summary>One round, in which each shard matches and combines the features whose names hash to it.</summary>
internal sealed class CombinationRounds(AppDbContext db, JobStore jobs, ResultStore results, DatasetReader datasets, ResultWriter writer)
    : IJobRounds
{
    private const double Heterogeneous = 0.5;

    /// <summary>What a shard gives.</summary>
    /// <param name="Table">A stored table, with a row for each name.</param>
    private sealed record Part(
        byte[] Table,
        string[] Names,
        string[] Figures,
        List<string> Repeated,
        List<string> Turned,
        List<string> Unmatched,
        string[] Examples
    );

    private sealed record Feature(Alleles? Alleles, StudyFigures?[] Studies);

    public async Task<byte[]> RunShardAsync(Job job, byte[] input, CancellationToken cancellation)
    {
        var combination = (Combination)job;
        var (shard, count) = (BitConverter.ToInt32(input), combination.Studies.Count);
        var features = new OrderedDictionary<string, Feature>();
        var part = new Part([], [], [], [], [], [], new string[count]);
        foreach (var (place, study) in combination.Studies.Index())
        {
            var screening = await jobs.FindAsync<Screening>(job.Workspace, study.ScreeningId, cancellation);
            var by = combination.Request.By is { } annotation ? NameMatching.AnnotationPlace(screening, annotation) : -1;
            var read = Alleles.ReaderFor(screening, await datasets.FindAsync(screening, cancellation));
            var named = await results
                .ReadAllAsync(screening, cancellation)
                .Select(row => (Variant: read(row, by < 0 ? row.Feature : row.Annotations[by]), Figures: FiguresOf(row, study)))
                .Where(found => found.Variant.Name != "" && NameIndex.Hash(found.Variant.Name) % job.Shards == shard)
                .ToLookupAsync(found => found.Variant.Name, cancellationToken: cancellation);
            part.Examples[place] = named.FirstOrDefault()?.Key ?? "";
            part.Repeated.AddRange(named.Where(same => same.Count() > 1).Select(same => same.Key));
            foreach (
                var ((name, alleles), figures) in named
                    .Where(same => same.Count() == 1)
                    .Select(same => same.First())
                    .Where(found => found.Figures is not null)
            )
            {
                features.TryAdd(name, new Feature(alleles, new StudyFigures?[count]));
                var sign = alleles is { } own && features[name].Alleles is { } first ? own.SignAgainst(first) : 1;
                features[name] = features[name] with { Alleles = features[name].Alleles ?? alleles };
                features[name].Studies[place] =
                    sign == 0 ? null : figures!.Value with { Z = sign * figures.Value.Z, Effect = sign * figures.Value.Effect };
                (
                    sign switch
                    {
                        0 => part.Unmatched,
                        < 0 => part.Turned,
                        _ => null,
                    }
                )?.Add(name);
            }
        }

        var combined = features.Where(feature => feature.Value.Studies.Count(study => study is not null) > 1).ToList();
        var table = new ScoreTable(new int[combined.Count]);
        foreach (var (row, feature) in combined.Index())
        {
            MetaAnalysis.Write(
                [
                    .. feature
                        .Value.Studies.Zip(combination.Studies)
                        .Where(pair => pair.First is not null)
                        .Select(pair => new Evidence(pair.First!.Value.Z, pair.Second.Size)),
                ],
                table,
                row
            );
        }

        return JsonSerializer.SerializeToUtf8Bytes(
            part with
            {
                Table = StoredTable.ToBytes(table),
                Names = [.. combined.Select(feature => feature.Key)],
                Figures = [.. combined.Select(feature => CombinedResults.Text(feature.Value.Studies))],
            }
        );
    }

    public async Task<RoundEnd> EndRoundAsync(Job job, CancellationToken cancellation)
    {
        var combination = (Combination)job;
        var outputs = db.Shards.Where(shard => shard.JobId == job.Id).OrderBy(shard => shard.Id).Select(shard => shard.Output!);
        var parts = await outputs.AsAsyncEnumerable().Select(output => JsonSerializer.Deserialize<Part>(output)!).ToListAsync(cancellation);
        var all = ScoreTable.Join(parts.ConvertAll(part => StoredTable.Parse(part.Table, MetaAnalysis.AllColumns)));
        if (all.Count == 0)
        {
            var examples = combination.Studies.Zip(parts[0].Examples, (study, name) => $"{Quote(study.Label)} has {Quote(name)}").Take(Few);
            throw RefusalException.Invalid(
                "few-matching-names",
                $"No feature is scored in two of the screenings: {And([.. examples])}. Name an annotation that they share in 'by'."
            );
        }

        var order = MetaAnalysis.Rank(all, combination.Request.Fdr!.Value);
        string[] InOrder(Func<Part, string[]> texts)
        {
            string[] joined = [.. parts.SelectMany(texts)];
            return Array.ConvertAll(order, row => joined[row]);
        }

        var table = all.Take(order);
        combination.StoredBytes = await writer.StoreAsync(
            combination,
            table,
            new NamedBlock(0, InOrder(part => part.Names), InOrder(part => part.Figures)),
            cancellation
        );
        combination.Features = table.Count;
        combination.Selected = table.Of(Columns.Selected).Count(flag => flag == 1);
        combination.Summary = Summary(combination, table);
        combination.Warnings = [.. job.Warnings, .. Warnings(parts)];
        return new RoundEnd(null);
    }

    private static StudyFigures? FiguresOf(ResultRow row, CombinedStudy study) =>
        row[Columns.PValue] is { } p
            ? new StudyFigures(
                Evidence.Of(Directions.Of(row.Page.Table, row.Row), p, study.Size).Z,
                row[Columns.Effect],
                row[Columns.StandardError]
            )
            : null;

    private static string Summary(Combination job, ScoreTable table)
    {
        var hits = Sequence.Range(0, job.Selected!.Value);
        var level = job.Request.Fdr!.Value;
        var found =
            $"{(hits.Length == 0 ? "None" : $"{hits.Length:N0}")} of {Count(table.Count, "feature")} hold across {job.Studies.Count} studies at FDR {100 * level:G3}%.";
        var surviving = hits.Count(row => table.NumberAt(MetaAnalysis.WorstPValue, row) <= level);
        var heterogeneous = hits.Count(row => table.NumberAt(MetaAnalysis.Heterogeneity, row) > Heterogeneous);
        return hits.Length == 0
            ? found
            : $"{found} Of those, {surviving:N0} survive the loss of any one cohort (p ≤ {level}), and {heterogeneous:N0} are heterogeneous (I² above 50%).";
    }

    private static IEnumerable<Warning> Warnings(List<Part> parts)
    {
        (string Code, string Text, Func<Part, List<string>> Names)[] kinds =
        [
            ("repeated-names", "repeat within a screening, and were left out of that one", part => part.Repeated),
            (
                "alleles-turned",
                "count the other allele in some study, and were turned to that of the first; an A/T or C/G variant from the other strand looks the same",
                part => part.Turned
            ),
            ("alleles-differ", "have other alleles in some study than in the first, and were left out of that one", part => part.Unmatched),
        ];
        foreach (var (code, text, namesOf) in kinds)
        {
            var names = parts.SelectMany(namesOf).Distinct().ToList();
            if (names.Count > 0)
            {
                yield return new Warning(code, $"{Count(names.Count, "name")} {text}: {FirstFew(names)}.");
            }
        }
    }
}
