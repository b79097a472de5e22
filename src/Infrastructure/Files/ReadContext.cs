using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files;

/// <summary>What the readers of one file share: its options and limits, their remarks on it, and its scratch files.</summary>
internal sealed class ReadContext(UploadOptions options, Limits limits, CancellationToken cancellation) : IDisposable
{
    /// <summary>Beside the features or samples, a table may have this many columns of names, annotations and variables.</summary>
    public const int MostTextColumns = 10_000;

    private const int MostSkipped = 50;
    private const int MostWarnings = 200;

    private readonly List<IDisposable> owned = [];
    private readonly List<string> sentences = [];
    private readonly OrderedDictionary<string, HashSet<string>> lists = [];
    private long textBytes;

    public UploadOptions Options { get; } = options;

    public Limits Limits { get; } = limits;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>Shared with the contexts of the upload's other files.</summary>
    public OptionUse Used { get; init; } = new(options);

    public List<Warning> Warnings { get; } = [];

    public List<string> Skipped { get; } = [];

    /// <summary>The option that names this file's delimiter.</summary>
    public string DelimiterOption { get; init; } = "delimiter";

    public string? Compression { get; set; }

    public bool HasLayers { get; set; }

    /// <summary>For a workbook whose sheet nobody chose, a remedy for each of the others.</summary>
    public IReadOnlyList<Remedy> OtherSheets { get; set; } = [];

    /// <summary>Null for formats that are not text.</summary>
    public string? Encoding { get; set; }

    public int MostColumns => Math.Max(Limits.Features, Limits.Samples) + MostTextColumns;

    /// <summary>By a variable's name, the uploads that would read it otherwise.</summary>
    public Dictionary<string, IReadOnlyList<Remedy>> Alternatives { get; } = [];

    /// <summary>The first cell that was not UTF-8.</summary>
    public byte[]? NotUtf8 { get; set; }

    public IReadOnlyList<string> Understood => [.. sentences, .. lists.Select(list => $"{list.Key}: {Wording.FirstFew(list.Value)}.")];

    /// <summary>Whether the option <c>keep</c> wants a row or a column that would be left out.</summary>
    public bool Keeps(string name)
    {
        var isKept = Options.Keep.Contains(name);
        if (isKept)
        {
            Used.Note("keep", name);
        }

        return isKept;
    }

    public void Warn(string code, string message, params IEnumerable<Remedy?> remedies)
    {
        if (Warnings.Count < MostWarnings && !Warnings.Exists(warning => warning.Code == code && warning.Message == message))
        {
            List<Remedy> offered = [.. remedies.OfType<Remedy>()];
            Warnings.Add(new(code, message, offered.Count > 0 ? offered : null));
        }
    }

    /// <summary>A warning about a variable. A screening that is refused for that variable offers the remedies again.</summary>
    public void WarnOf(string variable, string code, string message, IReadOnlyList<Remedy> remedies)
    {
        Warn(code, message, remedies);
        Alternatives[variable] = [.. Alternatives.GetValueOrDefault(variable) ?? [], .. remedies];
    }

    public void Understand(string sentence)
    {
        if (sentences.Count < MostSkipped && !sentences.Contains(sentence))
        {
            sentences.Add(sentence);
        }
    }

    /// <summary>Adds to a sentence that lists names. A body is read more than once, so each counts once.</summary>
    public void Understand(string opening, string name)
    {
        lists.TryAdd(opening, []);
        if (lists[opening].Count < MostTextColumns)
        {
            lists[opening].Add(name);
        }
    }

    /// <summary>Runs a step whose text can be done without. False, with its text no longer counted, where that passed the limit.</summary>
    public bool TryKeep(Action step)
    {
        var before = textBytes;
        try
        {
            step();
            return true;
        }
        catch (RefusalException) when (textBytes > Limits.TextBytes)
        {
            textBytes = before;
            return false;
        }
    }

    /// <summary>Reads one of the upload's other files, and passes on what is said of it.</summary>
    public T Within<T>(string place, ReadContext inner, Func<T> read)
    {
        try
        {
            var result = read();
            Absorb(place, inner);
            return result;
        }
        catch (RefusalException refusal)
        {
            throw refusal.In($"In the {place}");
        }
    }

    private void Absorb(string place, ReadContext inner)
    {
        inner.Warnings.ForEach(warning => Warn(warning.Code, $"In the {place}: {warning.Message}", warning.Remedies ?? []));
        inner.Skipped.ForEach(what => Skip($"{place}, {what}"));
        inner.Understood.ToList().ForEach(sentence => Understand($"In the {place}: {sentence}"));
        inner.Alternatives.ToList().ForEach(pair => Alternatives[pair.Key] = pair.Value);
        NotUtf8 ??= inner.NotUtf8;
        inner.Warnings.Clear();
        inner.sentences.Clear();
        inner.lists.Clear();
    }

    public void Skip(string what)
    {
        if (Skipped.Count < MostSkipped && !Skipped.Contains(what))
        {
            Skipped.Add(what);
        }
    }

    /// <summary>Counts text that stays in memory against its limit.</summary>
    public string Keep(string text) =>
        (textBytes += 32 + (2 * text.Length)) > Limits.TextBytes ? throw FileRefusals.TooMuchText(Limits) : text;

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Add(resource);
        return resource;
    }

    public void Dispose()
    {
        owned.Reverse();
        owned.ForEach(resource => resource.Dispose());
        owned.Clear();
    }
}
