namespace RobustScreening.Engine.Numerics;

/// <summary>
/// Large arrays that one work item leaves for the next, until a collection takes them. The runtime's own pool would
/// keep a set for every thread that ever had one.
/// </summary>
internal static class Spares<T>
    where T : unmanaged
{
    private static readonly Stack<WeakReference<T[]>> Left = [];

    /// <summary>At least so long, and holding anything.</summary>
    public static T[] Take(int length)
    {
        lock (Left)
        {
            while (Left.TryPop(out var spare))
            {
                if (spare.TryGetTarget(out var array) && array.Length >= length)
                {
                    return array;
                }
            }
        }

        return GC.AllocateUninitializedArray<T>(length);
    }

    public static void Leave(ref T[]? array)
    {
        if (array is not null)
        {
            lock (Left)
            {
                Left.Push(new(array));
            }

            array = null;
        }
    }
}
