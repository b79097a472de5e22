using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using RobustScreening.Api.Commands;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Reports;

/// <summary>What it takes to get a job's results again.</summary>
/// <param name="request">As it was sent.</param>
/// <param name="server">Null where the service is the command's own.</param>
internal sealed class Reproduction(Job job, object request, Dataset dataset, string? server)
{
    private static readonly JsonSerializerOptions Readable = new(Json.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public Html Section()
    {
        var reading = dataset.Reading;
        var options = reading.Options is null
            ? "Not recorded by the version that stored it."
            : string.Join(", ", Options.DefaultIfEmpty("None."));
        string[][] facts =
        [
            ["Dataset", $"{dataset.Name}, version {dataset.Version} ({reading.Format})"],
            .. reading.Files?.Select(Describe)
                ??
                [
                    ["SHA-256 of the table", dataset.Sha256],
                ],
            ["Options of the upload", options],
            ["Fingerprint of files and options", dataset.Fingerprint],
            ["How it was read", string.Join(' ', reading.Understood.DefaultIfEmpty("As it stands."))],
            ["Version", $"RobustScreening {job.EngineVersion}"],
            ["Job", $"{job.Id}, ended {job.FinishedAt:u}"],
        ];
        string[] stored = ["--dataset", $"{dataset.Name}@{dataset.Version}", .. server is null ? [] : new[] { "--server", server }];
        var fromStore = Html.Of($"<p>For as long as that version of the dataset is stored:</p><pre>{Command(stored)}</pre>");
        var hasNames = reading.Files?.All(file => file.Name != "") == true;
        var fromFiles = hasNames ? Html.Of($"<p>From the files, in their folder:</p><pre>{Command(FileArguments())}</pre>") : new Html("");
        return Html.Join([Html.Table([], facts), .. server is null ? [fromFiles, fromStore] : new[] { fromStore, fromFiles }]);
    }

    private IEnumerable<string> Options =>
        dataset.Reading.Options!.SelectMany(option => option.Value.Select(value => $"{option.Key}={value}"));

    private static string[] Describe(SourceFile file)
    {
        var part = file.Part switch
        {
            "samples" => "Sample sheet",
            "features" => "Sheet of features",
            _ => "File",
        };
        return [part, $"{(file.Name == "" ? "(sent without a name)" : file.Name)}, SHA-256 {file.Sha256}"];
    }

    private IEnumerable<string> FileArguments()
    {
        static string Path(SourceFile file) => file.Name.StartsWith('-') ? $"./{file.Name}" : file.Name;
        var files = dataset.Reading.Files!.SelectMany(file => file.Part == "file" ? [Path(file)] : new[] { $"--{file.Part}", Path(file) });
        return files.Concat(Options.SelectMany(option => new[] { "--option", option }));
    }

    private string Command(IEnumerable<string> source)
    {
        var fields = JsonSerializer.SerializeToNode(request, Readable)!.AsObject();
        fields.Remove("datasetId");
        fields.Remove("callbackUrl");
        string[] words = ["robust-screening", "screen", .. source, "--request", fields.ToJsonString(Readable)];
        return string.Join(' ', words.Select(Terminal.ShellWord));
    }
}
