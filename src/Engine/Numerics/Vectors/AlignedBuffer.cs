using System.Runtime.InteropServices;

namespace RobustScreening.Engine.Numerics.Vectors;

/// <summary>Memory that starts on a cache line: a 512-bit access that straddles two costs twice as much.</summary>
internal sealed class AlignedBuffer
{
    private const int CacheLine = 64;

    private readonly double[] array;
    private readonly int offset;
    private readonly int length;

    /// <param name="mayMove">
    /// Leaves it unpinned, since pinned memory brings on full collections. If a collection moves it, it is only slower.
    /// </param>
    public AlignedBuffer(int length, bool mayMove = false)
    {
        this.length = length;
        array = GC.AllocateArray<double>(length + (CacheLine / sizeof(double)), pinned: !mayMove);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public Span<double> Span => array.AsSpan(offset, length);

    public Span<T> As<T>()
        where T : unmanaged => MemoryMarshal.Cast<double, T>(Span);
}
