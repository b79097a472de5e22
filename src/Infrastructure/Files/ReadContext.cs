using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files;

/// <summary>What the readers of one file share: its options and limits, their remarks on it, and its scratch files.</summary>
internal sealed class ReadContext(UploadOptions options, Limits limits, CancellationToken cancellation) : IDisposable
{
    /// <summary>Beside the features or samples, a table may have this many columns of names, annotations and variables.</summary>
    public const int MostTextColumns = 10_000;

    private const int MostSkipped = 50;

    private readonly List<IDisposable> owned = [];
    private long textBytes;

    public UploadOptions Options { get; } = options;

    public Limits Limits { get; } = limits;

    public CancellationToken Cancellation { get; } = cancellation;

    public List<Warning> Warnings { get; } = [];

    public List<string> Skipped { get; } = [];

    public string? Compression { get; set; }

    /// <summary>Null for formats that are not text.</summary>
    public string? Encoding { get; set; }

    public int MostColumns => Math.Max(Limits.Features, Limits.Samples) + MostTextColumns;

    public void Warn(string code, string message)
    {
        if (!Warnings.Contains(new(code, message)))
        {
            Warnings.Add(new(code, message));
        }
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
