using System.CommandLine;
using RobustScreening.Api.Datasets;
using RobustScreening.Api.Http;
using RobustScreening.Domain;

namespace RobustScreening.Api.Commands;

/// <summary>The files that <c>screen</c> uploads, or the dataset that stands in for them.</summary>
internal sealed class ScreenInputs
{
    // Each takes an ID in the query string.
    private const int MostResumed = 100;

    private static readonly string[] BulkyEndings =
    [
        ".bam",
        ".bai",
        ".cram",
        ".sam",
        ".fastq.gz",
        ".fq.gz",
        ".fastq",
        ".cloupe",
        "molecule_info.h5",
        ".bw",
    ];

    private readonly Argument<string[]> tables = new("FILE")
    {
        Description =
            "The table, in any format that the service reads; the files of a 10x or PLINK set; or a file for each sample. Folders and archives of them will do.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string?> samples = new("--samples") { Description = "A sample sheet, joined by ID.", HelpName = "FILE" };
    private readonly Option<string?> features = new("--features")
    {
        Description = "A sheet of annotations, joined by the features' names.",
        HelpName = "FILE",
    };
    private readonly Option<string?> dataset = new("--dataset")
    {
        Description = "In place of FILE, a stored dataset: the newest of this name, or that version.",
        HelpName = "NAME[@VERSION]",
    };
    private readonly Option<string[]> options = new("--option")
    {
        Description = "An option of the upload, such as layout=samples-in-columns; repeatable.",
        HelpName = "NAME=VALUE",
    };

    public void AddTo(Command command)
    {
        command.Add(tables);
        Array.ForEach<Option>([samples, features, dataset, options], command.Add);
    }

    public bool Uploads(ParseResult arguments) => arguments.GetValue(dataset) is null;

    /// <summary>What the results are called after, unless they are given a name.</summary>
    public string Stem(ParseResult arguments) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(arguments.GetValue(dataset) ?? arguments.GetRequiredValue(tables)[0]))
            .Split('.')[0];

    /// <summary>Finds what is wrong before any work is done, and returns every file's path.</summary>
    public string[] Check(ParseResult arguments)
    {
        string[] paths = [.. Parts(arguments).Select(part => part.Path)];
        var hasTable = Parts(arguments).Any(part => part.Name == "file");
        CommandLine.Require(hasTable || !Uploads(arguments), "Give a FILE, or the name of a stored dataset in --dataset.");
        CommandLine.Require(
            Uploads(arguments) || (paths.Length == 0 && arguments.GetValue(options) is null or []),
            "--dataset takes no FILE, --samples, --features or --option."
        );
        var absent = Array.Find(paths, path => !File.Exists(path));
        CommandLine.Require(
            absent is not ['-', '-', ..],
            $"There is no flag {absent}. See --help; upload options go in --option NAME=VALUE."
        );
        CommandLine.Require(absent is null, $"There is no file {absent}.");
        Array.ForEach(arguments.GetValue(options) ?? [], option =>
            CommandLine.Require(option.Contains('=', StringComparison.Ordinal), $"--option is '{option}', but must be NAME=VALUE.")
        );
        return paths;
    }

    /// <summary>Of each file. A pipe has none, and cannot be read again.</summary>
    public long[] Lengths(ParseResult arguments) => [.. Parts(arguments).Select(part => new FileInfo(part.Path).Length)];

    public ILookup<string, string> Options(ParseResult arguments) =>
        (arguments.GetValue(options) ?? [])
            .Select(option => option.Split('=', 2))
            .ToLookup(pair => pair[0], pair => pair[1], StringComparer.OrdinalIgnoreCase);

    /// <summary>The files as the service would have received them.</summary>
    public Task<Upload> ReceiveAsync(ParseResult arguments, Limits limits, CancellationToken cancellation)
    {
        TellOfBulky(arguments);
        var parts = Parts(arguments).ToList();
        var names = NamesOf(parts);
        return Upload.CopyAsync(parts.Select(part => (part.Name, part.Path, names[part.Path])), limits, cancellation);
    }

    /// <param name="isRemote">Whether the service is one that the command did not start.</param>
    public async Task<DatasetView> OpenAsync(ApiClient client, ParseResult arguments, bool isRemote, CancellationToken cancellation)
    {
        if (arguments.GetValue(dataset) is { } name)
        {
            return await FindAsync(client, name, cancellation);
        }

        TellOfBulky(arguments);
        var query = QueryString.Create(
            Options(arguments).SelectMany(values => values.Select(value => KeyValuePair.Create(values.Key, (string?)value)))
        );
        var lengths = Lengths(arguments);
        if (isRemote && lengths.Sum() >= ResumableSender.LeastBytes && !lengths.Contains(0) && lengths.Length <= MostResumed)
        {
            return await Terminal.WithProgressAsync("Uploading", report =>
                ResumeAsync(client, [.. Parts(arguments)], query, report, cancellation)
            );
        }

        return await Terminal.WithProgressAsync("Uploading", async report =>
        {
            using var form = new MultipartFormDataContent();
            var parts = Parts(arguments).ToList();
            var largest = parts.MaxBy(part => new FileInfo(part.Path).Length);
            var names = NamesOf(parts);
            foreach (var part in parts)
            {
                form.Add(new FileContent(part.Path, part == largest ? report : _ => { }), part.Name, names[part.Path]);
            }

            return await client.UploadAsync(form, query, cancellation);
        });
    }

    /// <summary>A name may itself end in @ and a number, and then means that dataset.</summary>
    private static async Task<DatasetView> FindAsync(ApiClient client, string asked, CancellationToken cancellation)
    {
        async Task<IReadOnlyList<DatasetView>> VersionsAsync(string name) =>
            (await client.GetAsync<Page<DatasetView>>($"v1/datasets{QueryString.Create("name", name)}&limit=10000", cancellation)).Items;

        if ((await VersionsAsync(asked)).MaxBy(found => found.Version) is { } newest)
        {
            return newest;
        }

        var at = asked.LastIndexOf('@');
        var versions = at > 0 && int.TryParse(asked[(at + 1)..], out _) ? await VersionsAsync(asked[..at]) : [];
        CommandLine.Require(versions.Count > 0, $"There is no dataset called '{asked}'.");
        return versions.FirstOrDefault(found => $"{found.Version}" == asked[(at + 1)..])
            ?? throw new CommandException(
                ExitCodes.Refused,
                $"'{asked[..at]}' has no version {asked[(at + 1)..]}. It has {string.Join(", ", versions.Take(20).Select(found => found.Version))}."
            );
    }

    private static async Task<DatasetView> ResumeAsync(
        ApiClient client,
        List<(string Name, string Path)> parts,
        QueryString query,
        Action<double> report,
        CancellationToken cancellation
    )
    {
        var largest = parts.MaxBy(part => new FileInfo(part.Path).Length);
        var ids = new List<string>();
        var names = NamesOf(parts);
        try
        {
            foreach (var part in parts)
            {
                ids.Add(
                    await ResumableSender.SendAsync(client, part.Path, names[part.Path], part == largest ? report : _ => { }, cancellation)
                );
                query = query.Add(part.Name == Upload.TablePart ? "upload" : $"{part.Name}Upload", ids[^1]);
            }

            return await client.AssembleAsync(query, cancellation);
        }
        finally
        {
            await Task.WhenAll(ids.Select(id => ResumableSender.DeleteAsync(client, id)));
        }
    }

    /// <summary>
    /// Each file's path below the folder that holds all the tables, since a folder may be what names a sample.
    /// </summary>
    private static Dictionary<string, string> NamesOf(List<(string Name, string Path)> parts)
    {
        var folders = parts
            .Where(part => part.Name == Upload.TablePart)
            .Select(part => Path.GetFullPath(part.Path).Split(Path.DirectorySeparatorChar)[..^1])
            .ToList();
        var shared = Enumerable
            .Range(0, folders.Min(folder => folder.Length))
            .TakeWhile(level => folders.TrueForAll(folder => folder[level] == folders[0][level]))
            .Count();

        return parts
            .DistinctBy(part => part.Path)
            .ToDictionary(
                part => part.Path,
                part =>
                    (
                        part.Name == Upload.TablePart
                            ? string.Join('/', Path.GetFullPath(part.Path).Split(Path.DirectorySeparatorChar)[shared..])
                            : Path.GetFileName(part.Path)
                    ).Replace('"', '\'')
            );
    }

    private static IEnumerable<string> FilesIn(string path) =>
        Directory.Exists(path) ? InFolder(path).Where(file => !IsBulky(file)) : [path];

    private static IEnumerable<string> InFolder(string folder) =>
        Directory.GetFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true }).Order(StringComparer.Ordinal);

    // Reads and alignments are most of a pipeline's bytes, and no part of any dataset.
    private static bool IsBulky(string file) =>
        Array.Exists(BulkyEndings, ending => file.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private void TellOfBulky(ParseResult arguments)
    {
        if (arguments.GetRequiredValue(tables).Where(Directory.Exists).SelectMany(InFolder).Where(IsBulky).ToList() is [_, ..] bulky)
        {
            Terminal.Tell($"Reads and alignments were not sent: {Wording.FirstFew(bulky)}.", []);
        }
    }

    private IEnumerable<(string Name, string Path)> Parts(ParseResult arguments)
    {
        (string Name, string? Path)[] parts =
        [
            .. (arguments.GetValue(tables) ?? []).SelectMany(FilesIn).Select(path => ("file", path)),
            ("samples", arguments.GetValue(samples)),
            ("features", arguments.GetValue(features)),
        ];

        // A sheet that lies in the folder is sent once, as what it was named for.
        var sheets = parts[^2..].Where(part => part.Path is not null).Select(part => Path.GetFullPath(part.Path!)).ToList();
        return parts.Where(part => part.Path is not null && (part.Name != "file" || !sheets.Contains(Path.GetFullPath(part.Path))))!;
    }
}
