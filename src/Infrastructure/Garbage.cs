namespace RobustScreening.Infrastructure;

/// <summary>
/// What a large step leaves behind would otherwise stay, and the next would take its memory on top of it.
/// </summary>
internal static class Garbage
{
    public static void GiveBack() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
