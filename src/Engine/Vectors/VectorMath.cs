using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RobustScreening.Engine.Vectors;

/// <summary>
/// Arithmetic on spans. TensorPrimitives aligns its loads, so its sums round differently from one address to the
/// next; these depend on the values alone, as reproducible results need.
/// </summary>
internal static class VectorMath
{
    [MethodImpl(Lanes.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> left = Whole(a),
            right = Whole(b)[..left.Length];
        Vector<double> first = default,
            second = default,
            third = default,
            fourth = default;
        var v = 0;
        for (; v < left.Length - 3; v += 4)
        {
            first += left[v] * right[v];
            second += left[v + 1] * right[v + 1];
            third += left[v + 2] * right[v + 2];
            fourth += left[v + 3] * right[v + 3];
        }

        for (; v < left.Length; v++)
        {
            first += left[v] * right[v];
        }

        var sum = Vector.Sum(first + second + (third + fourth));
        for (var i = v * Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var to = Whole(target);
        var from = Whole(source)[..to.Length];
        var factors = new Vector<double>(factor);
        for (var v = 0; v < to.Length; v++)
        {
            to[v] += factors * from[v];
        }

        for (var i = to.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>values = (values − centre) · factor.</summary>
    public static void Rescale(Span<double> values, double centre, double factor = 1)
    {
        var vectors = Whole(values);
        Vector<double> centres = new(centre),
            factors = new(factor);
        foreach (ref var vector in vectors)
        {
            vector = (vector - centres) * factors;
        }

        foreach (ref var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            value = (value - centre) * factor;
        }
    }

    /// <summary>The sum is finite only where every value is; the extremes mean nothing where one is NaN.</summary>
    public static (double Sum, double Min, double Max) Summarise(ReadOnlySpan<double> values)
    {
        var vectors = Whole(values);
        Vector<double> sums = default,
            lows = new(double.PositiveInfinity),
            highs = new(double.NegativeInfinity);
        foreach (var vector in vectors)
        {
            sums += vector;
            lows = Vector.MinNative(lows, vector);
            highs = Vector.MaxNative(highs, vector);
        }

        var (sum, min, max) = (Vector.Sum(sums), lows[0], highs[0]);
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            (min, max) = (double.MinNative(min, lows[lane]), double.MaxNative(max, highs[lane]));
        }

        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            (sum, min, max) = (sum + value, double.MinNative(min, value), double.MaxNative(max, value));
        }

        return (sum, min, max);
    }

    public static double Mean(ReadOnlySpan<double> values) => Summarise(values).Sum / values.Length;

    /// <summary>Centres, and scales so that the sum of squares is <paramref name="divisor"/>. A constant becomes zeros.</summary>
    public static void Standardise(Span<double> values, double divisor)
    {
        Rescale(values, Mean(values));
        var squares = Dot(values, values);
        Rescale(values, 0, squares > 0 ? Math.Sqrt(divisor / squares) : 0);
    }

    public static Span<Vector<double>> Whole(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    public static ReadOnlySpan<Vector<double>> Whole(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
