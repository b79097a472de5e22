namespace RobustScreening.Domain.Sets;

/// <param name="Members">Each once.</param>
internal sealed record GeneSet(string Name, string Description, string[] Members);

/// <summary>
/// Uploaded sets of features' names, such as pathways. It never changes: another upload under its name is the
/// next version.
/// </summary>
internal sealed class SetCollection
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string Workspace { get; init; }

    public required string Name { get; init; }

    public int Version { get; set; }

    public required string Sha256 { get; init; }

    public string? IdempotencyKey { get; init; }

    public required string Format { get; init; }

    public int Sets { get; init; }

    /// <summary>The different names in all of them.</summary>
    public int Members { get; init; }

    public long StoredBytes { get; init; }

    public required IReadOnlyList<Warning> Warnings { get; init; }

    public required DateTime CreatedAt { get; init; }
}
