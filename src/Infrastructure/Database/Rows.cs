using RobustScreening.Engine.Quality;

namespace RobustScreening.Infrastructure.Database;

internal sealed record SampleList(Guid DatasetId, string[] Ids);

internal sealed record StoredVariable(Guid DatasetId, int Position, string Name, double[]? Numbers, string?[]? Labels);

/// <summary>Consecutive features of a dataset, from <paramref name="First"/> on, as a <c>PackedBlock</c> reads them.</summary>
/// <param name="Annotations">For each feature, its annotations as one text; null where the dataset has none.</param>
internal sealed record StoredBlock(Guid DatasetId, int First, string[] Names, string[]? Annotations, byte[] Cells);

/// <summary>The hashes and indexes of those of a dataset's features whose names hash to one bucket.</summary>
internal sealed record NameBucket(Guid DatasetId, int Bucket, byte[] Entries);

/// <summary>A <see cref="Profile"/>. Datasets of format 1 get theirs when it is first needed.</summary>
internal sealed record DatasetProfile(
    Guid DatasetId,
    double[] Totals,
    int[] Gaps,
    double Density,
    double CountShare,
    double Largest,
    int[] Negatives
)
{
    public static DatasetProfile Of(Guid datasetId, Profile found) =>
        new(datasetId, found.Totals, found.Gaps, found.Density, found.CountShare, found.Largest, found.Negatives);
}

/// <summary>Consecutive results of a job, which format 1 took to be a screening, as a stored table: a tenth of the time and a sixth of the space of a row for each.</summary>
/// <param name="Names">Empty where the dataset's own are so few that they are looked up.</param>
/// <param name="Selected">How many of them are; null in format 1.</param>
internal sealed record StoredPage(
    long Id,
    Guid ScreeningId,
    int FirstRank,
    string[] Names,
    string[]? Annotations,
    byte[] Results,
    int? Selected
);

/// <summary>A stretch, from the place <paramref name="First"/> on, of a screening's ranks in another order.</summary>
internal sealed record StoredOrder(long Id, Guid ScreeningId, string Key, int First, byte[] Ranks);

/// <summary>What a stage of one of a job's runs has found, as a stored table. Of those with one name, the last counts.</summary>
internal sealed record StoredFinding(long Id, Guid JobId, int Run, string Name, byte[] Cells);

/// <summary>A job's results rest on those of another, which can then be deleted only with it.</summary>
internal sealed record JobInput(Guid JobId, Guid InputId);

/// <summary>A <see cref="SampleCheck"/>, made when it is first asked for.</summary>
internal sealed record StoredCheck(Guid DatasetId, int[] Detected, double[]? Oddness, SamplePicture Picture);

/// <summary>A collection's sets, as GMT in UTF-8.</summary>
internal sealed record SetContent(Guid CollectionId, byte[] Text);

internal sealed record WorkspaceSecret(string Workspace, string Secret);

/// <summary>A file that arrives in pieces, by tus.</summary>
/// <param name="Metadata">The header Upload-Metadata, as it was sent.</param>
internal sealed record ResumableUpload(
    Guid Id,
    string Workspace,
    long Length,
    long Received,
    string? Metadata,
    string? IdempotencyKey,
    DateTime ExpiresAt
);

internal sealed record UploadChunk(Guid UploadId, long Start, byte[] Bytes);
