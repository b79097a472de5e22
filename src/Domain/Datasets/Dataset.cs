using System.ComponentModel;

namespace RobustScreening.Domain.Datasets;

internal enum Layout
{
    SamplesInRows,
    SamplesInColumns,
}

/// <summary>An uploaded table. It never changes: another upload under its name is the next version.</summary>
internal sealed class Dataset
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string Workspace { get; init; }

    public required string Name { get; init; }

    public int Version { get; set; }

    public required string Sha256 { get; init; }

    /// <summary>Covers the sample sheet and the options too, so it is equal only where the data are.</summary>
    public required string Fingerprint { get; init; }

    public string? IdempotencyKey { get; set; }

    public required Reading Reading { get; init; }

    public int Samples { get; init; }

    public int Features { get; init; }

    public int Variables { get; init; }

    public long StoredBytes { get; set; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    public required DateTime CreatedAt { get; init; }
}

[Description("One of an upload's files. The name is empty where it was sent without one.")]
internal sealed record SourceFile([property: Description("file, samples or features.")] string Part, string Name, string Sha256);

/// <summary>The last version that a name has had, deleted or not, so that no number ever means two datasets.</summary>
internal sealed record DatasetName(string Workspace, string Name, int LastVersion);

[Description("What was understood of a file.")]
internal sealed record Reading(
    string Format,
    Layout Layout,
    string? Compression,
    string? Encoding,
    string? Delimiter,
    string? Decimal,
    string? Sheet,
    string? IdColumn,
    string? SamplesIdColumn,
    IReadOnlyList<string> Skipped
)
{
    /// <summary>Null before format 3, like <see cref="Options"/>.</summary>
    public IReadOnlyList<SourceFile>? Files { get; init; }

    public IReadOnlyDictionary<string, string[]>? Options { get; init; }

    /// <summary>
    /// Where samples came from files of their own, how many those were. Their names are then part of the data.
    /// </summary>
    public int? SampleFiles { get; init; }

    /// <summary>Sentences on what was done to read the file.</summary>
    public IReadOnlyList<string> Understood { get; init; } = [];

    /// <summary>The names of what is known of each feature besides its values.</summary>
    public IReadOnlyList<string> Annotations { get; init; } = [];

    /// <summary>Uploads that would read a variable otherwise, for a screening's refusal to offer. By the variable's name.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Remedy>> Alternatives { get; init; } = new Dictionary<string, IReadOnlyList<Remedy>>();
}
