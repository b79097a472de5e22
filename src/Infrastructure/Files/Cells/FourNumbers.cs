using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RobustScreening.Infrastructure.Files.Cells;

/// <summary>
/// Four cells at once, where each is a minus or none and then up to eight digits, of which one may be a point. Each lane holds
/// the eight bytes that end its cell. <see cref="CellParser"/> is the definition, and reads all that this leaves.
/// </summary>
internal static class FourNumbers
{
    public const int Count = 4;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int Longest = sizeof(ulong);

    /// <param name="known">Of the four columns. False unless it has the kind of each cell, with any point as a certain one.</param>
    [MethodImpl(Inline)]
    public static bool TryParse(
        ReadOnlySpan<byte> text,
        ReadOnlySpan<(int Start, int Length)> cells,
        ReadOnlySpan<CellKind> known,
        out Vector256<double> values
    )
    {
        values = default;
        var (a, b, c, d) = (cells[0], cells[1], cells[2], cells[3]);
        if (!Avx2.IsSupported || a.Start < Longest || a.Length > Longest + 1)
        {
            return false;
        }

        var isNegative = Vector256.Equals(
            Vector256.Create((long)text[a.Start], text[b.Start], text[c.Start], text[d.Start]),
            Vector256.Create((long)'-')
        );
        var lengths = (MemoryMarshal.Cast<(int, int), Vector256<long>>(cells)[0] >>> 32) + isNegative;
        var bytes = Vector256.Create(End(text, a), End(text, b), End(text, c), End(text, d)) ^ Vector256.Create((byte)'0').AsInt64();
        bytes &= Avx2.ShiftLeftLogicalVariable(Vector256<long>.AllBitsSet, ((Vector256.Create((long)Longest) - lengths) << 3).AsUInt64());

        // The digits before the point move up into its place.
        var points = Vector256.Equals(bytes.AsByte(), Vector256.Create((byte)('.' ^ '0'))).AsInt64();
        var point = points & Vector256<byte>.One.AsInt64();
        var hasPoint = ~Vector256.Equals(point, default);
        var before = point + hasPoint;
        var digits = (bytes & ~(before | points)) | ((bytes & before) << 8);

        var needed =
            Vector256.Create((long)CellKind.Number) | (hasPoint & Vector256.Create((long)(CellKind.Point | CellKind.CertainPoint)));
        var faults =
            Vector256.GreaterThan(digits.AsByte(), Vector256.Create((byte)9)).AsInt64()
            | (point & before)
            | Vector256.GreaterThan(lengths, Vector256.Create((long)Longest))
            | Vector256.LessThan(lengths + hasPoint, Vector256<long>.One)
            | (
                needed
                & ~Avx2.ConvertToVector256Int64(Vector128.CreateScalar(MemoryMarshal.Read<uint>(MemoryMarshal.AsBytes(known))).AsByte())
            );

        // Read as digits, the point's own bit is ten to the power of the places after it.
        values = (Number(digits) / Vector256.MaxNative(Number(point), Vector256<double>.One)) | (isNegative << 63).AsDouble();
        return faults == default;
    }

    [MethodImpl(Inline)]
    private static long End(ReadOnlySpan<byte> text, (int Start, int Length) cell) =>
        BinaryPrimitives.ReadInt64LittleEndian(text.Slice(cell.Start + cell.Length - Longest, Longest));

    /// <summary>Joins neighbours into twos, fours and then all eight, which are put into a mantissa.</summary>
    [MethodImpl(Inline)]
    private static Vector256<double> Number(Vector256<long> digits)
    {
        var twos = Avx2.MultiplyAddAdjacent(digits.AsByte(), Vector256.Create((short)(10 | (1 << 8))).AsSByte());
        var fours = Avx2.MultiplyAddAdjacent(twos, Vector256.Create(100 | (1 << 16)).AsInt16());
        var eights = Avx2.Multiply(fours.AsUInt32(), Vector256.Create(10_000u)) + (fours.AsUInt64() >>> 32);
        var shifter = Vector256.Create((double)(1L << 52));
        return (eights.AsDouble() | shifter) - shifter;
    }
}
