using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RobustScreening.Engine.Numerics.Vectors;

/// <summary>A number for each of <see cref="Lanes.Features"/> features. No operation mixes lanes, so a feature's bits never depend on its neighbours.</summary>
internal readonly struct Eight(Vector256<double> low, Vector256<double> high)
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector256<double> Low = low;
    public readonly Vector256<double> High = high;

    public double this[int lane]
    {
        [MethodImpl(Inline)]
        get => MemoryMarshal.Cast<Eight, double>(new ReadOnlySpan<Eight>(in this))[lane];
    }

    [MethodImpl(Inline)]
    public static Eight Of(double number) => new(Vector256.Create(number), Vector256.Create(number));

    /// <summary>All ones in the lanes whose bits are set, and 0 in the others.</summary>
    [MethodImpl(Inline)]
    public static Eight Mask(long lanes)
    {
        var bits = Vector256.Create(1L, 2, 4, 8);
        return new(
            Vector256.Equals(Vector256.Create(lanes) & bits, bits).AsDouble(),
            Vector256.Equals(Vector256.Create(lanes >> 4) & bits, bits).AsDouble()
        );
    }

    [MethodImpl(Inline)]
    public static Eight operator &(Eight a, Eight b) => new(a.Low & b.Low, a.High & b.High);

    [MethodImpl(Inline)]
    public static Eight operator +(Eight a, Eight b) => new(a.Low + b.Low, a.High + b.High);

    [MethodImpl(Inline)]
    public static Eight operator -(Eight a, Eight b) => new(a.Low - b.Low, a.High - b.High);

    [MethodImpl(Inline)]
    public static Eight operator *(Eight a, Eight b) => new(a.Low * b.Low, a.High * b.High);

    [MethodImpl(Inline)]
    public static Eight operator /(Eight a, Eight b) => new(a.Low / b.Low, a.High / b.High);

    [MethodImpl(Inline)]
    public static Eight operator *(Eight a, double factor)
    {
        var factors = Vector256.Create(factor);
        return new(a.Low * factors, a.High * factors);
    }

    /// <summary>NaN where either is.</summary>
    [MethodImpl(Inline)]
    public static Eight Max(Eight a, Eight b) => new(Vector256.Max(a.Low, b.Low), Vector256.Max(a.High, b.High));

    /// <summary>In each lane, <paramref name="then"/> where a is below b, and <paramref name="otherwise"/> where it is not or either is NaN.</summary>
    [MethodImpl(Inline)]
    public static Eight IfBelow(Eight a, Eight b, Eight then, Eight otherwise) =>
        new(
            Vector256.ConditionalSelect(Vector256.LessThan(a.Low, b.Low), then.Low, otherwise.Low),
            Vector256.ConditionalSelect(Vector256.LessThan(a.High, b.High), then.High, otherwise.High)
        );

    [MethodImpl(Inline)]
    public Eight Sqrt() => new(Vector256.Sqrt(Low), Vector256.Sqrt(High));

    [MethodImpl(Inline)]
    public Eight Log() => new(Vector256.Log(Low), Vector256.Log(High));

    /// <summary>This plus a·b.</summary>
    [MethodImpl(Inline)]
    public Eight Plus(Eight a, Eight b) =>
        new(Vector256.MultiplyAddEstimate(a.Low, b.Low, Low), Vector256.MultiplyAddEstimate(a.High, b.High, High));

    [MethodImpl(Inline)]
    public Eight Plus(Eight a, double b)
    {
        var factors = Vector256.Create(b);
        return new(Vector256.MultiplyAddEstimate(a.Low, factors, Low), Vector256.MultiplyAddEstimate(a.High, factors, High));
    }
}
