namespace RobustScreening.Domain;

internal static class Clock
{
    /// <summary>In whole microseconds, as PostgreSQL keeps it, so that a time reads the same before and after it is stored.</summary>
    public static DateTime Now(this TimeProvider time) =>
        new(time.GetUtcNow().UtcTicks / TimeSpan.TicksPerMicrosecond * TimeSpan.TicksPerMicrosecond, DateTimeKind.Utc);
}
