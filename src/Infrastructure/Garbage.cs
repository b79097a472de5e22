namespace RobustScreening.Infrastructure;

/// <summary>On a large machine the runtime lets what a large step leaves behind lie, and the next step takes its memory on top of it.</summary>
internal sealed class Garbage(long mostBytes)
{
    private long heapBefore = GC.GetTotalMemory(forceFullCollection: false);

    public void GiveBack()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        heapBefore = GC.GetTotalMemory(forceFullCollection: false);
    }

    public void GiveBackIfMuch()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) - heapBefore > mostBytes)
        {
            GiveBack();
        }
    }
}
