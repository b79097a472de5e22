using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using RobustScreening.Api.Http;
using RobustScreening.Api.Sets;
using RobustScreening.Domain;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Commands;

internal sealed class ScreenCommand
{
    private const string KeyVariable = "ROBUST_SCREENING_KEY";
    private const int ShownOfEach = 3;

    private readonly ScreenInputs inputs = new();
    private readonly RequestFlags flags = new();
    private readonly ScreenFollowUps followUps = new();
    private readonly Dictionary<string, Option<string?>> batches = new()
    {
        ["eachClassOf"] = Column(
            "--each-class-of",
            "In place of --response: compares each label of this column with the rest, or with --reference."
        ),
        ["eachPairOf"] = Column("--each-pair-of", "In place of --response: compares every two labels of this column."),
        ["within"] = Column("--within", "Screens the samples of each label of this column apart."),
    };
    private readonly Option<string?> requestFile = new("--request")
    {
        Description = "A request as JSON, or a file that holds one. The flags add to it.",
        HelpName = "JSON|FILE",
    };
    private readonly Option<string?> server = new("--server")
    {
        Description = $"A running service; its key is read from {KeyVariable}. Without it, this command does the work.",
        HelpName = "URL",
    };
    private readonly Option<string?> output = new("--output")
    {
        Description = "Where to save the table: .csv, .tsv or .parquet. By default FILE's name with .results.csv, here.",
        HelpName = "FILE",
    };
    private readonly Option<string?> report = new("--report")
    {
        Description = "Where to save a report, as one HTML file.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = new("--json") { Description = "Prints the screening or the batch as JSON, in place of its top." };
    private readonly Option<string?> data = CommandLine.Data();

    public static Command Create()
    {
        var screen = new ScreenCommand();
        var command = new Command("screen", "Uploads a table, screens it, prints the summary and the top, and saves all results.");
        screen.inputs.AddTo(command);
        Array.ForEach(
            [
                .. screen.flags.Options,
                .. screen.batches.Values,
                .. screen.followUps.Options,
                screen.requestFile,
                screen.server,
                screen.output,
                screen.report,
                screen.json,
                screen.data,
            ],
            command.Add
        );
        command.SetAction(screen.RunAsync);
        return command;
    }

    private static Option<string?> Column(string flag, string description) => new(flag) { Description = description, HelpName = "NAME" };

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var path = CheckFiles(arguments);
        var request = ReadRequest(arguments);
        followUps.Check(arguments, request);
        if (arguments.GetValue(server) is not { } url)
        {
            var onlyScreens = !IsBatch(request) && !followUps.HasSets(arguments) && arguments.GetValue(report) is null;
            if (onlyScreens && inputs.Uploads(arguments) && DirectScreen.Takes(request, inputs.Lengths(arguments)))
            {
                await DirectScreen.RunAsync(inputs, arguments, request, path, arguments.GetValue(json), cancellation);
                return ExitCodes.Success;
            }

            await OwnService.RunAsync(
                arguments.GetValue(data),
                onlyScreens,
                client => ScreenAsync(client, arguments, request, path, cancellation),
                cancellation
            );
            return ExitCodes.Success;
        }

        var isUrl = Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Scheme is "http" or "https";
        CommandLine.Require(isUrl, $"--server is '{url}', but must be a URL such as http://127.0.0.1:5080.");
        using var client = new ApiClient(
            address!,
            Environment.GetEnvironmentVariable(KeyVariable) is { Length: > 0 } key ? key.Trim() : null
        );
        await ScreenAsync(client, arguments, request, path, cancellation);
        return ExitCodes.Success;
    }

    /// <summary>Finds what is wrong with the paths before any work is done, and returns the output's.</summary>
    private string CheckFiles(ParseResult arguments)
    {
        var files = inputs.Check(arguments);
        var path = Path.GetFullPath(arguments.GetValue(output) is { Length: > 0 } given ? given : $"{inputs.Stem(arguments)}.results.csv");
        CommandLine.Require(files.All(file => Path.GetFullPath(file) != path), "--output names an input, which it would overwrite.");
        CommandLine.Require(Path.GetExtension(path) is ".csv" or ".tsv" or ".parquet", "--output must end in .csv, .tsv or .parquet.");
        CommandLine.Require(
            Directory.Exists(Path.GetDirectoryName(path)),
            $"There is no folder {Path.GetDirectoryName(path)} for --output."
        );
        if (arguments.GetValue(report) is { } page)
        {
            CommandLine.Require(Path.GetExtension(page) is ".html" or ".htm", "--report must end in .html.");
            CommandLine.Require(
                Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(page))),
                $"There is no folder for --report {page}."
            );
        }

        return path;
    }

    /// <summary>A screening's request, or a batch's, without its dataset.</summary>
    private JsonObject ReadRequest(ParseResult arguments)
    {
        var request = arguments.GetValue(requestFile) is { } file ? ParseRequest(file) : [];
        foreach (var (field, option) in batches.Where(batch => arguments.GetValue(batch.Value) is not null))
        {
            request = IsBatch(request) ? request : new JsonObject { ["request"] = request };
            request[field] = arguments.GetValue(option);
        }

        if (!IsBatch(request))
        {
            flags.Apply(arguments, request);
            CommandLine.Require(request["response"] is not null, "Give --response, or --each-class-of or --each-pair-of.");
            return request;
        }

        var shared = (request["request"] ??= new JsonObject()).AsObject();
        flags.Apply(arguments, shared);
        if (shared.Remove("callbackUrl", out var callback))
        {
            request["callbackUrl"] = callback;
        }

        if (
            request["eachClassOf"] is not null
            && shared["compare"] is JsonObject { Count: 1 } compare
            && compare["reference"] is { } reference
        )
        {
            request["reference"] = reference.DeepClone();
            shared.Remove("compare");
        }

        return request;
    }

    private bool IsBatch(JsonObject request) => batches.Keys.Append("responses").Any(field => request[field] is not null);

    private static JsonObject ParseRequest(string file)
    {
        try
        {
            return JsonSerializer.Deserialize<JsonObject>(file.TrimStart().StartsWith('{') ? file : File.ReadAllText(file)) ?? [];
        }
        catch (JsonException fault)
        {
            throw new CommandException(ExitCodes.Refused, $"{file} does not hold a request as JSON. {fault.Message}");
        }
    }

    private async Task ScreenAsync(ApiClient client, ParseResult arguments, JsonObject request, string path, CancellationToken cancellation)
    {
        var dataset = await inputs.OpenAsync(client, arguments, arguments.GetValue(server) is not null, cancellation);
        SetCollectionView? sets = null;
        try
        {
            ScreenOutput.TellOf(dataset);
            sets = await followUps.UploadAsync(client, arguments, cancellation);
            request["datasetId"] = dataset.Id;
            var isBatch = IsBatch(request);
            var resource = isBatch ? "batches" : "screenings";
            var job = await Terminal.WithProgressAsync("Screening", progress => client.RunAsync(resource, request, progress, cancellation));

            var results = $"v1/{resource}/{job["id"]}/results";
            await client.SaveAsync(results + Path.GetExtension(path), path, cancellation);

            if (arguments.GetValue(json))
            {
                Console.WriteLine(job.ToJsonString());
            }
            else
            {
                ScreenOutput.Print(
                    (
                        await client.GetAsync<Page<TopResult>>(
                            results + (isBatch ? $"?top={ShownOfEach}" : $"?limit={ScreenOutput.Shown}"),
                            cancellation
                        )
                    ).Items,
                    isBatch
                );
            }

            var news = isBatch
                ? $"The selected features of {job["screenings"]!.AsArray().Count:N0} screenings are in {path}."
                : $"{job["summary"]} All results are in {path}.";
            Terminal.Tell(news.TrimStart(), job["warnings"].Deserialize<Warning[]>(Json.Options)!);
            await followUps.RunAsync(client, arguments, job, sets, path, prints: !isBatch && !arguments.GetValue(json), cancellation);
            if (arguments.GetValue(report) is { } page)
            {
                await client.SaveAsync($"v1/{resource}/{job["id"]}/report.html", page, cancellation);
            }
        }
        finally
        {
            // A service that was started for this command alone stores nothing.
            var isOwn = arguments.GetValue(server) is null;
            await (isOwn && inputs.Uploads(arguments) ? client.DeleteAsync("datasets", dataset.Id) : Task.CompletedTask);
            await (isOwn && sets is not null ? client.DeleteAsync("sets", sets.Id) : Task.CompletedTask);
        }
    }
}
