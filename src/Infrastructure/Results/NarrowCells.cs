using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RobustScreening.Infrastructure.Results;

/// <summary>
/// Doubles of like size, in the bits in which they differ. With its sign turned to the low end, a double's bits are a number
/// that grows with its size. The bytes hold the least of those numbers, a width, and then each one's excess in so many bits.
/// </summary>
internal static class NarrowCells
{
    // So that a cell, from any bit of a byte, lies within one read of eight.
    private const int Widest = 56;
    private const int HeadLength = sizeof(ulong) + 1;

    public static int MostBytes(int cells) => LengthOf(cells, Widest);

    /// <returns>The length; 0 where the cells differ in too many bits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(ReadOnlySpan<ulong> cells, Span<byte> into)
    {
        var (least, most) = RangeOf(cells);
        var width = BitOperations.Log2(most - least) + 1;
        if (width > Widest)
        {
            return 0;
        }

        BinaryPrimitives.WriteUInt64LittleEndian(into, least);
        into[HeadLength - 1] = (byte)width;
        var (at, pending, pendingBits) = (HeadLength, 0UL, 0);
        foreach (var cell in cells)
        {
            pending |= (ulong.RotateLeft(cell, 1) - least) << pendingBits;
            BinaryPrimitives.WriteUInt64LittleEndian(into[at..], pending);
            pendingBits += width;
            at += pendingBits >> 3;
            pending >>= pendingBits & ~7;
            pendingBits &= 7;
        }

        var length = LengthOf(cells.Length, width);
        into[at..length].Clear();
        into[at] = (byte)pending;
        return length;
    }

    /// <returns>The length.</returns>
    public static int Read(ReadOnlySpan<byte> stored, Span<ulong> cells)
    {
        var least = BinaryPrimitives.ReadUInt64LittleEndian(stored);
        int width = stored[HeadLength - 1];
        for (int row = 0, bit = 8 * HeadLength; row < cells.Length; row++, bit += width)
        {
            var excess = (BinaryPrimitives.ReadUInt64LittleEndian(stored[(bit >> 3)..]) >> (bit & 7)) & ((1UL << width) - 1);
            cells[row] = ulong.RotateRight(least + excess, 1);
        }

        return LengthOf(cells.Length, width);
    }

    /// <summary>Zeros follow, so that the last cell too can be read with eight bytes.</summary>
    private static int LengthOf(int cells, int width) => HeadLength + (cells * width / 8) + sizeof(ulong);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ulong Least, ulong Most) RangeOf(ReadOnlySpan<ulong> cells)
    {
        var vectors = MemoryMarshal.Cast<ulong, Vector<long>>(cells);
        var sizeMask = new Vector<long>(long.MaxValue);
        var (leasts, mosts) = (sizeMask, Vector<long>.Zero);
        foreach (var vector in vectors)
        {
            leasts = Vector.Min(leasts, vector & sizeMask);
            mosts = Vector.Max(mosts, vector & sizeMask);
        }

        var (least, most) = (long.MaxValue, 0L);
        for (var lane = 0; lane < Vector<long>.Count; lane++)
        {
            (least, most) = (Math.Min(least, leasts[lane]), Math.Max(most, mosts[lane]));
        }

        foreach (var cell in cells[(vectors.Length * Vector<long>.Count)..])
        {
            (least, most) = (Math.Min(least, (long)cell & long.MaxValue), Math.Max(most, (long)cell & long.MaxValue));
        }

        return ((ulong)least << 1, ((ulong)most << 1) + 1);
    }
}
