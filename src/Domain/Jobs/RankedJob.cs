namespace RobustScreening.Domain.Jobs;

/// <summary>A job whose results are a ranked table, stored in pages.</summary>
internal abstract class RankedJob : Job
{
    /// <summary>The rows of its results: a screening's features, scored or not. Final once it has succeeded.</summary>
    public int Features { get; set; }

    public int? Selected { get; set; }

    public long StoredBytes { get; set; }

    /// <summary>The names of what its results say of each row besides their numbers; null in format 1.</summary>
    public abstract IReadOnlyList<string>? AnnotationNames { get; }
}
