using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Results;

/// <summary>Benjamini and Hochberg's adjustment over every test of a batch.</summary>
internal sealed class OverallQValues
{
    // The p-values are dealt out by value, and only the buckets that matter are sorted. Where most are noise, those are few.
    private const int Buckets = 1 << 14;

    // The adjustment is a staircase in p: these are the largest p of each step, negated so that they ascend, and its q.
    private readonly List<double> edges = [];
    private readonly List<double> steps = [];

    /// <param name="parts">All the p-values, as <see cref="PValuesOf"/> gives them.</param>
    [MethodImpl(Lanes.Hot)]
    public OverallQValues(double[][] parts)
    {
        var (sizes, largest) = Count(parts);
        var tests = sizes.Sum();
        var (candidates, starts) = Gather(parts, sizes, MayHoldSteps(sizes, largest, tests));
        for (int bucket = Buckets, atMost = tests; bucket >= 0; atMost -= sizes[bucket--])
        {
            var own = candidates.AsSpan(starts[bucket]..starts[bucket + 1]);
            own.Sort();
            for (var below = 1; below <= own.Length; below++)
            {
                var q = own[^below] * tests / (atMost - below + 1);
                if (steps.Count == 0 || q < steps[^1])
                {
                    edges.Add(-own[^below]);
                    steps.Add(q);
                }
            }
        }
    }

    /// <summary>Part by part.</summary>
    public static List<double[]> PValuesOf(IEnumerable<ScoreTable> parts)
    {
        var found = new List<double[]>();
        foreach (var pValues in parts.Where(part => part.Has(Columns.PValue)).Select(part => part.Of(Columns.PValue)))
        {
            found.Add(pValues.AsSpan().Contains(double.NaN) ? Array.FindAll(pValues, double.IsFinite) : pValues);
        }

        return found;
    }

    /// <summary>For the selected features, which are all that a batch's results show.</summary>
    public void AddTo(ScoreTable table)
    {
        var selected = table.Read(Columns.Selected);
        selected = selected[..(selected.LastIndexOf((byte)1) + 1)];
        for (var row = 0; row < selected.Length; row++)
        {
            if (selected[row] == 1 && table.Find(Columns.PValue, row) is { } p)
            {
                var found = edges.BinarySearch(-p);
                table.Set(Columns.OverallQValue, row, steps[found >= 0 ? found : ~found - 1]);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static (int[] Sizes, double[] Largest) Count(double[][] parts)
    {
        var sizes = new int[Buckets + 1];
        var largest = new double[Buckets + 1];
        foreach (var part in parts)
        {
            foreach (var p in part)
            {
                var bucket = double.ConvertToIntegerNative<int>(p * Buckets);
                sizes[bucket]++;
                largest[bucket] = double.MaxNative(largest[bucket], p);
            }
        }

        return (sizes, largest);
    }

    /// <summary>A bucket holds no step if even its lower edge, at its highest place, is above the q of some later bucket's largest p.</summary>
    private static bool[] MayHoldSteps(int[] sizes, double[] largest, int tests)
    {
        var may = new bool[sizes.Length];
        var least = double.PositiveInfinity;
        for (int bucket = Buckets, atMost = tests; atMost > 0; atMost -= sizes[bucket--])
        {
            may[bucket] = (double)bucket / Buckets * tests / atMost <= least;
            least = sizes[bucket] > 0 ? Math.Min(least, largest[bucket] * tests / atMost) : least;
        }

        return may;
    }

    /// <returns>The p-values of the wanted buckets, and where each bucket starts among them.</returns>
    [MethodImpl(Lanes.Hot)]
    private static (double[] PValues, int[] Starts) Gather(double[][] parts, int[] sizes, bool[] isWanted)
    {
        var starts = new int[sizes.Length + 1];
        for (var bucket = 0; bucket < sizes.Length; bucket++)
        {
            starts[bucket + 1] = starts[bucket] + (isWanted[bucket] ? sizes[bucket] : 0);
        }

        int[] next = [.. starts];
        var found = new double[starts[^1]];
        foreach (var part in parts)
        {
            foreach (var p in part)
            {
                var bucket = double.ConvertToIntegerNative<int>(p * Buckets);
                if (isWanted[bucket])
                {
                    found[next[bucket]++] = p;
                }
            }
        }

        return (found, starts);
    }
}
