using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using RobustScreening.Api.Http;
using RobustScreening.Api.Sets;
using RobustScreening.Domain;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Commands;

/// <summary>What <c>screen</c> does after its screening: sets, and a combination of a batch's cohorts.</summary>
internal sealed class ScreenFollowUps
{
    private const int Shown = 10;

    private readonly Option<string?> sets = new("--sets")
    {
        Description = "A GMT file of sets to test. They are saved beside the results, as .sets.",
        HelpName = "FILE",
    };
    private readonly Option<string?> by = new("--by")
    {
        Description = "For --sets and --combine, the annotation to match by, such as symbol.",
        HelpName = "NAME",
    };
    private readonly Option<string[]> match = new("--match")
    {
        Description = "For --sets, how names may differ; repeatable.",
        HelpName = "letter-case|versions|several",
    };
    private readonly Option<int> minSize = CommandLine.Count(
        "--min-size",
        "For --sets, the fewest members of a tested set. By default 10.",
        1,
        null
    );
    private readonly Option<int> maxSize = CommandLine.Count("--max-size", "The most. By default 500.", 1, null);
    private readonly Option<bool> combine = new("--combine")
    {
        Description = "With --within: combines the labels as cohorts, and saves that as .combined.",
    };

    public IEnumerable<Option> Options => [sets, by, match, minSize, maxSize, combine];

    public bool HasSets(ParseResult arguments) => arguments.GetValue(sets) is not null;

    public void Check(ParseResult arguments, JsonObject request)
    {
        var file = arguments.GetValue(sets);
        CommandLine.Require(file is null || File.Exists(file), $"There is no file {file} for --sets.");
        CommandLine.Require(
            file is not null || new Option[] { match, minSize, maxSize }.All(option => arguments.GetResult(option) is null),
            "--match, --min-size and --max-size are for --sets."
        );
        CommandLine.Require(
            file is not null || arguments.GetValue(combine) || arguments.GetValue(by) is null,
            "--by is for --sets or --combine."
        );
        CommandLine.Require(
            !arguments.GetValue(combine) || request["within"] is not null,
            "--combine needs --within, the column of cohorts."
        );
    }

    /// <summary>Before the screening, so that a bad file costs no wait.</summary>
    public async Task<SetCollectionView?> UploadAsync(ApiClient client, ParseResult arguments, CancellationToken cancellation)
    {
        var collection = arguments.GetValue(sets) is { } file ? await client.UploadSetsAsync(file, cancellation) : null;
        if (collection is not null)
        {
            Terminal.Tell($"Read {Wording.Count(collection.Sets, "set")}.", collection.Warnings);
        }

        return collection;
    }

    /// <param name="path">That of the screening's results.</param>
    public async Task RunAsync(
        ApiClient client,
        ParseResult arguments,
        JsonObject job,
        SetCollectionView? collection,
        string path,
        bool prints,
        CancellationToken cancellation
    )
    {
        async Task RunOneAsync(string route, JsonObject request, string suffix, string[] fields)
        {
            var ended = await client.RunAsync(route, request, _ => { }, cancellation);
            var results = $"v1/{route.Split('/')[^1]}/{ended["id"]}/results";
            var file = Path.ChangeExtension(path, suffix + Path.GetExtension(path));
            await client.SaveAsync(results + Path.GetExtension(path), file, cancellation);
            if (prints)
            {
                var top = await client.GetAsync<Page<JsonObject>>($"{results}?limit={Shown}", cancellation);
                Console.WriteLine();
                Terminal.PrintTable(
                    fields,
                    top.Items.Select(row =>
                        fields.Select(field =>
                            row[field] is JsonValue value && value.TryGetValue(out double number)
                                ? Terminal.Number(number)
                                : $"{row[field]}"
                        )
                    )
                );
            }

            Terminal.Tell($"{ended["summary"]} All results are in {file}.", ended["warnings"].Deserialize<Warning[]>(Json.Options)!);
        }

        var members = job["screenings"]
            ?.AsArray()
            .Select(member => (Id: $"{member!["id"]}", Suffix: $"{FileNames.Safe($"{member["label"]}")}.sets"))
            ?? [($"{job["id"]}", "sets")];
        foreach (var (id, suffix) in collection is null ? [] : members)
        {
            if ($"{(await client.GetAsync<JsonObject>($"v1/screenings/{id}", cancellation))["status"]}" == "succeeded")
            {
                await RunOneAsync(
                    $"screenings/{id}/enrichments",
                    Enrichment(arguments, collection!),
                    suffix,
                    ["set", "size", "direction", "pValue", "qValue"]
                );
            }
        }

        if (arguments.GetValue(combine))
        {
            await RunOneAsync(
                "combinations",
                new() { ["batchId"] = $"{job["id"]}", ["by"] = collection is null ? arguments.GetValue(by) : null },
                "combined",
                ["feature", "studies", "z", "qValue", "heterogeneity", "worstPValue"]
            );
        }
    }

    private JsonObject Enrichment(ParseResult arguments, SetCollectionView collection) =>
        new()
        {
            ["setsId"] = collection.Id,
            ["by"] = arguments.GetValue(by),
            ["match"] = ExposureWarnings.Texts(arguments.GetValue(match) ?? []),
            ["minSize"] = arguments.GetValue(minSize) is > 0 and var least ? least : null,
            ["maxSize"] = arguments.GetValue(maxSize) is > 0 and var most ? most : null,
        };
}
