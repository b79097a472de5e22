using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RobustScreening.Engine.Numerics.Vectors;

internal enum VectorWidth
{
    Scalar = 64,
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

internal static class Lanes
{
    /// <summary>Features or draws are scored this many at a time, interleaved: sample i of lane l is at i · Features + l.</summary>
    public const int Features = 8;

    /// <summary>For the innermost loops. Until the runtime got round to optimising them, every lane operation would be a call.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>
    /// A loop that scatters reads this many addresses before it writes to any. Where a host forbids a read to overtake
    /// a write whose address is not known yet, as many clouds do, each turn would otherwise wait for the one before.
    /// </summary>
    public const int ReadAhead = 4;

    private const double TwoToThe52 = 1L << 52;

    public static VectorWidth Widest =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Scalar;

    /// <summary>Integers below 2⁵² as doubles. AVX2 has no such conversion; placing them in a mantissa works everywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ToNumber<T>(T bits)
        where T : unmanaged, ILanes<T> => (bits | T.Number(TwoToThe52)) - T.Number(TwoToThe52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ToBits<T>(T wholeNumber)
        where T : unmanaged, ILanes<T> => (wholeNumber + T.Number(TwoToThe52)) ^ T.Number(TwoToThe52);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double NumberAt<T>(T lanes, int lane)
        where T : unmanaged, ILanes<T>
    {
        Debug.Assert((uint)lane < T.Count, "The lane lies within the vector.");
        return Unsafe.Add(ref Unsafe.As<T, double>(ref lanes), lane);
    }

    /// <summary>Maps doubles to 62-bit integers in the same order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ToKey<T>(T value)
        where T : unmanaged, ILanes<T> => (value ^ (T.BitsGreater(default, value) | T.Bits(long.MinValue))) >>> 2;

    public static long BitsAt<T>(T lanes, int lane)
        where T : unmanaged, ILanes<T> => BitConverter.DoubleToInt64Bits(NumberAt(lanes, lane));
}
