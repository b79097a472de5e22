using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace RobustScreening.Infrastructure;

internal static class Telemetry
{
    public const string Name = "RobustScreening";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Activities { get; } = new(Name);

    public static Gauge<long> QueueDepth { get; } =
        Meter.CreateGauge<long>("screening.queue.depth", "{shard}", "Shards that wait for a worker, over all processes.");

    public static Histogram<double> Waiting { get; } =
        Meter.CreateHistogram(
            "screening.queue.wait",
            "s",
            "From a job's submission to its start.",
            advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 1000] }
        );

    public static Counter<long> Features { get; } =
        Meter.CreateCounter<long>("screening.features", "{feature}", "Features scored; its rate is the features a second.");

    public static Counter<long> BlockBytes { get; } =
        Meter.CreateCounter<long>("screening.blocks.read", "By", "Bytes of blocks that no cache held, and that were read from PostgreSQL.");

    public static Counter<long> Ended { get; } = Meter.CreateCounter<long>("screening.jobs.ended", "{job}", "Jobs that ended, by status.");
}
