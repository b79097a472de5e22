namespace RobustScreening.Domain.Datasets;

/// <summary>What a client may say of a file, where its bytes leave room for doubt.</summary>
internal sealed record UploadOptions
{
    public Layout? Layout { get; init; }

    public string? IdColumn { get; init; }

    public string? SamplesIdColumn { get; init; }

    public IReadOnlyList<string> Missing { get; init; } = [];

    public IReadOnlyList<string> Text { get; init; } = [];

    public char? Delimiter { get; init; }

    public char? Decimal { get; init; }

    public string? Sheet { get; init; }
}
