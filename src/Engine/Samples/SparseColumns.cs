using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>Fits a chunk's sparse features, and keeps what a bundle gives for its other outcomes. An instance serves one thread.</summary>
/// <param name="bundles">Null where there is one outcome.</param>
/// <param name="ofRanks">Whether it fits their ranks, or their values.</param>
internal sealed class SparseColumns(Lazy<SparseBundles>? bundles, bool ofRanks)
{
    // The chunk's features go through this many samples at a time, whose rows then stay in a core's cache.
    private const int SamplesAtOnce = 2048;

    private readonly List<Progress> features = [];
    private (SparseBundle? Bundle, int FirstRow) held;
    private Vector256<double>[] sums = [];
    private NonZeroSums[] results = [];
    private bool[] isFitted = [];

    private Vector256<double>[] Weighted => field ??= new Vector256<double>[SamplesAtOnce];

    /// <param name="cases">Null where their sum is not wanted. It is only for ranks.</param>
    [MethodImpl(Lanes.Hot)]
    public NonZeroSums Fit(SparseFit fit, SampleBits? cases, FeatureChunk chunk, int k)
    {
        if (bundles?.Value.Of(fit) is var (bundle, lane))
        {
            if (held != (bundle, chunk.FirstRow))
            {
                held = (bundle, chunk.FirstRow);
                FitAll(bundle, chunk);
            }

            // A variant's cells may have been read only since.
            if (isFitted[k])
            {
                return results[(k * SparseBundle.Most) + lane];
            }
        }

        var feature = Read(chunk, k);
        return new NonZeroSums(fit.Fit(feature.Cells, feature.Positions), cases?.SumOver(feature.Cells, feature.Positions) ?? 0);
    }

    private FeatureValues Read(FeatureChunk chunk, int k) => ofRanks ? chunk.Ranks(k) : chunk.Values(k);

    [MethodImpl(Lanes.Hot)]
    private void FitAll(SparseBundle bundle, FeatureChunk chunk)
    {
        Buffers.Grow(ref sums, chunk.Count * bundle.SumsLength);
        Buffers.Grow(ref results, chunk.Count * SparseBundle.Most);
        Buffers.Grow(ref isFitted, chunk.Count);
        Array.Clear(sums);
        features.Clear();
        var nonZeros = 0;
        for (var k = 0; k < chunk.Count; k++)
        {
            isFitted[k] = chunk.NonZeros(k) >= 0;
            if (isFitted[k])
            {
                features.Add(new Progress(k));
                nonZeros += chunk.NonZeros(k);
            }
        }

        for (var first = 0; first < bundle.Samples; first += SamplesAtOnce)
        {
            var count = Math.Min(SamplesAtOnce, bundle.Samples - first);
            _ = 2 * nonZeros >= bundle.Samples ? bundle.Fetch(first, count) : 0;
            AddUpTo(first + count, bundle, chunk);
        }

        foreach (var feature in features)
        {
            bundle.Finish(Read(chunk, feature.Place).Cells, SumsOf(feature, bundle), results.AsSpan(feature.Place * SparseBundle.Most));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddUpTo(int sample, SparseBundle bundle, FeatureChunk chunk)
    {
        foreach (ref var progress in CollectionsMarshal.AsSpan(features))
        {
            var feature = Read(chunk, progress.Place);
            var left = feature.Positions[progress.Added..];
            var count = left.IndexOfAnyExceptInRange(0, sample - 1) is >= 0 and var beyond ? beyond : left.Length;
            bundle.Add(feature.Cells.Slice(progress.Added, count), left[..count], Weighted, SumsOf(progress, bundle));
            progress.Added += count;
        }
    }

    private Span<Vector256<double>> SumsOf(Progress feature, SparseBundle bundle) =>
        sums.AsSpan(feature.Place * bundle.SumsLength, bundle.SumsLength);

    /// <param name="Place">In the chunk.</param>
    /// <param name="Added">How many of its non-zeros have been.</param>
    private record struct Progress(int Place, int Added = 0);
}
