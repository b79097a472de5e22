namespace RobustScreening.Domain.Screenings;

/// <summary>The most entries in each kind of list of a request. They are far above what studies have, and keep a submission quick.</summary>
internal static class ListLimits
{
    public const int Columns = 1_000;
    public const int Rules = 1_000;
    public const int Labels = 100_000;
    public const int Names = 2_000_000;
}
