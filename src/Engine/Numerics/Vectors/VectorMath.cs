using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RobustScreening.Engine.Numerics.Vectors;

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

    /// <summary>Σ w·(x − factor·y)².</summary>
    [MethodImpl(Lanes.Hot)]
    public static double WeightedDistance(ReadOnlySpan<double> weights, ReadOnlySpan<double> x, double factor, ReadOnlySpan<double> y)
    {
        var w = Whole(weights);
        var left = Whole(x)[..w.Length];
        var right = Whole(y)[..w.Length];
        var factors = new Vector<double>(factor);
        Vector<double> even = default;
        Vector<double> odd = default;
        var v = 0;
        for (; v < w.Length - 1; v += 2)
        {
            var first = left[v] - (factors * right[v]);
            var second = left[v + 1] - (factors * right[v + 1]);
            even += w[v] * first * first;
            odd += w[v + 1] * second * second;
        }

        var sum = Vector.Sum(even + odd);
        for (var i = v * Vector<double>.Count; i < weights.Length; i++)
        {
            var difference = x[i] - (factor * y[i]);
            sum += weights[i] * difference * difference;
        }

        return sum;
    }

    /// <summary>Finite only where every value is.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var vectors = Whole(values);
        Vector<double> first = default;
        Vector<double> second = default;
        var v = 0;
        for (; v < vectors.Length - 3; v += 4)
        {
            first += vectors[v] + vectors[v + 1];
            second += vectors[v + 2] + vectors[v + 3];
        }

        var sum = Vector.Sum(first + second);
        foreach (var value in values[(v * Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>target = (source − centre) · factor.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Rescale(ReadOnlySpan<double> source, double centre, double factor, Span<double> target)
    {
        var from = Whole(source);
        var to = Whole(target)[..from.Length];
        var centres = new Vector<double>(centre);
        var factors = new Vector<double>(factor);
        for (var v = 0; v < from.Length; v++)
        {
            to[v] = (from[v] - centres) * factors;
        }

        for (var i = from.Length * Vector<double>.Count; i < source.Length; i++)
        {
            target[i] = (source[i] - centre) * factor;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public static int CountEqual(ReadOnlySpan<double> values, double wanted)
    {
        var vectors = Whole(values);
        var wanteds = new Vector<double>(wanted);
        Vector<long> counts = default;
        foreach (var vector in vectors)
        {
            counts -= Vector.Equals(vector, wanteds);
        }

        var count = (int)Vector.Sum(counts);
        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            count += value == wanted ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(Lanes.Hot)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> products)
    {
        var left = Whole(a);
        var right = Whole(b)[..left.Length];
        var to = Whole(products)[..left.Length];
        for (var v = 0; v < left.Length; v++)
        {
            to[v] = left[v] * right[v];
        }

        for (var i = left.Length * Vector<double>.Count; i < a.Length; i++)
        {
            products[i] = a[i] * b[i];
        }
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
    public static void Rescale(Span<double> values, double centre, double factor = 1) => Rescale(values, centre, factor, values);

    /// <summary>The sum is finite only where every value is; the extremes mean nothing where one is NaN.</summary>
    [MethodImpl(Lanes.Hot)]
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

        var sum = Vector.Sum(sums);
        var min = lows[0];
        var max = highs[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            min = double.MinNative(min, lows[lane]);
            max = double.MaxNative(max, highs[lane]);
        }

        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            sum = sum + value;
            min = double.MinNative(min, value);
            max = double.MaxNative(max, value);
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

    /// <summary>To single precision, with 0 for whatever is not finite.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void NarrowWithoutGaps(ReadOnlySpan<double> values, Span<float> target)
    {
        var from = Whole(values);
        var to = MemoryMarshal.Cast<float, Vector<float>>(target);
        for (var v = 0; v < to.Length; v++)
        {
            var narrow = Vector.Narrow(from[2 * v], from[(2 * v) + 1]);
            to[v] = narrow & Vector.IsFinite(narrow);
        }

        for (var i = to.Length * Vector<float>.Count; i < values.Length; i++)
        {
            target[i] = double.IsFinite(values[i]) ? (float)values[i] : 0;
        }
    }
}
