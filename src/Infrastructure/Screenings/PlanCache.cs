using System.Diagnostics;
using RobustScreening.Domain.Jobs;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>
/// The plans of the jobs in recent use, with their fitted designs. The newest stays however large it is, since its shards
/// would otherwise each fit it again, and shards that ask for one together wait for the first.
/// </summary>
internal sealed class PlanCache
{
    private const long UsualBytes = 100_000_000;
    private const int AlwaysKept = 2;

    private static readonly TimeSpan Unused = TimeSpan.FromMinutes(1);

    private readonly Dictionary<Guid, Entry> entries = [];

    /// <param name="make">Gets the plan from before the job's latest findings, where that is at hand.</param>
    public async Task<ScreeningPlan> GetAsync(Job job, Func<ScreeningPlan?, Task<ScreeningPlan>> make, CancellationToken cancellation)
    {
        var entry = Touch(job);
        await entry.Turn.WaitAsync(cancellation);
        try
        {
            entry.Plan ??= await make(entry.Earlier);
            entry.Earlier = null;
            return entry.Plan;
        }
        finally
        {
            entry.Turn.Release();
            Trim();
        }
    }

    public void Add(Job job, ScreeningPlan plan)
    {
        Touch(job).Plan = plan;
        Trim();
    }

    public void Trim()
    {
        lock (entries)
        {
            var bytes = 0L;
            foreach (var (place, (id, entry)) in entries.OrderByDescending(pair => pair.Value.UsedAt).Index().ToList())
            {
                bytes += entry.Plan?.Bytes ?? 0;
                var isStale = entry.Plan is not null && Stopwatch.GetElapsedTime(entry.UsedAt) > Unused;
                if (isStale || (place >= AlwaysKept && bytes > UsualBytes) || place > 1_000)
                {
                    entries.Remove(id);
                }
            }
        }
    }

    private Entry Touch(Job job)
    {
        lock (entries)
        {
            if (!entries.TryGetValue(job.Id, out var entry) || entry.Measurements != job.Measurements)
            {
                entry = new Entry(job.Measurements, new SemaphoreSlim(1)) { Earlier = entry?.Plan };
                entries[job.Id] = entry;
            }

            entry.UsedAt = Stopwatch.GetTimestamp();
            return entry;
        }
    }

    private sealed record Entry(int Measurements, SemaphoreSlim Turn)
    {
        public ScreeningPlan? Plan { get; set; }

        public ScreeningPlan? Earlier { get; set; }

        public long UsedAt { get; set; }
    }
}
