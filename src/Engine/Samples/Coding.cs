using System.Runtime.InteropServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

internal static class Coding
{
    /// <summary>The number of different values. Two are counted without hashing.</summary>
    public static int CountDistinct(double[] values)
    {
        var (_, least, most) = VectorMath.Summarise(values);
        var areTwo = VectorMath.CountEqual(values, least) + VectorMath.CountEqual(values, most) == values.Length && least < most;
        return areTwo ? 2 : new HashSet<double>(values).Count;
    }

    /// <summary>Numbers the distinct keys from 0, in the order of their first appearance.</summary>
    public static (int[] Codes, int Count) Of<TKey>(int samples, Func<int, TKey> key)
        where TKey : notnull
    {
        var known = new Dictionary<TKey, int>();
        var codes = new int[samples];
        for (var sample = 0; sample < samples; sample++)
        {
            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(known, key(sample), out var isKnown);
            code = isKnown ? code : known.Count - 1;
            codes[sample] = code;
        }

        return (codes, known.Count);
    }
}
