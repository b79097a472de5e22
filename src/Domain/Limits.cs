using System.ComponentModel.DataAnnotations;

namespace RobustScreening.Domain;

/// <summary>The settings under <c>Limits</c>. docs/operations.md says what each guards.</summary>
internal sealed record Limits
{
    [Range(1, int.MaxValue)]
    public int Samples { get; set; } = 2_000_000;

    [Range(1, int.MaxValue)]
    public int Features { get; set; } = 20_000_000;

    [Range(1, long.MaxValue)]
    public long FileBytes { get; set; } = 20_000_000_000;

    [Range(1, int.MaxValue)]
    public int CellBytes { get; set; } = 262_144;

    [Range(1, long.MaxValue)]
    public long TextBytes { get; set; } = 400_000_000;

    [Range(0.001, 1e6)]
    public double UploadIdleSeconds { get; set; } = 600;

    [Range(1e-6, 1e4)]
    public double UploadHours { get; set; } = 24;

    [Range(0, long.MaxValue)]
    public long CacheBytes { get; set; } = 100_000_000;

    [Range(0, long.MaxValue)]
    public long DiskCacheBytes { get; set; } = 20_000_000_000;

    [Range(1, int.MaxValue)]
    public int RequestsPerSecond { get; set; } = 500;

    [Range(1, int.MaxValue)]
    public int QueuedJobs { get; set; } = 1_000;

    [Range(1, long.MaxValue)]
    public long StoredBytes { get; set; } = 200_000_000_000;

    [Range(0, double.MaxValue)]
    public double WorkHours { get; set; } = 100;

    public void CheckWork(double seconds, string advice)
    {
        if (seconds > WorkHours * 3600)
        {
            throw RefusalException.Invalid(
                "too-much-work",
                $"This would take about {seconds / 3600:G3} hours of one core, and the limit is {WorkHours} (Limits:WorkHours). {advice}"
            );
        }
    }
}
