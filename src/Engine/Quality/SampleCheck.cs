using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Quality;

/// <summary>Some of a dataset's samples, as its plots show them.</summary>
/// <param name="Samples">All of them, or an even sample.</param>
/// <param name="Bins">Places among those, in the order of a clustering; neighbours share a bin where there are many.</param>
/// <param name="Similarity">The mean correlation between every two bins.</param>
internal sealed record SamplePicture(
    int[] Samples,
    int Features,
    double[] Across,
    double[] Up,
    double[] Shares,
    int[][] Bins,
    double[][] Similarity
);

/// <summary>Whether a library failed or a label was swapped.</summary>
/// <param name="Detected">For each sample, the features that are observed and not 0.</param>
/// <param name="Oddness">Null where there are too many samples or too few.</param>
internal sealed record SampleCheck(int[] Detected, double[]? Oddness, SamplePicture Picture)
{
    private const int MostBins = 100;

    public static SampleCheck Of(FeatureSet dataset, IFeatureSource source, CancellationToken cancellation)
    {
        var shown = Sequence.Thin(Sequence.Range(0, dataset.Samples), SampleLikeness.MostSamples);
        var likeness = new SampleLikeness(new SampleSubset(shown, dataset.Samples), Sequence.Range(0, dataset.Count), source, cancellation);
        return new SampleCheck(
            CountDetected(dataset, source, cancellation),
            shown.Length == dataset.Samples ? likeness.Oddness() : null,
            Draw(shown, likeness)
        );
    }

    private static int[] CountDetected(FeatureSet dataset, IFeatureSource source, CancellationToken cancellation)
    {
        var detected = new int[dataset.Samples];
        var reader = new SubsetReader(new SampleSubset(Sequence.Range(0, dataset.Samples), dataset.Samples));
        var (cells, positions) = (new double[dataset.Samples], new int[dataset.Samples]);
        for (var index = 0; index < dataset.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var block = source.BlockOf(index);
            Add(reader.Read(block, index, cells, block.IsSparse ? positions : []), detected);
        }

        return detected;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Add(FeatureValues feature, int[] detected)
    {
        for (var k = 0; k < feature.Cells.Length; k++)
        {
            detected[feature.PositionOf(k)] += Convert.ToInt32(Math.Abs(feature.Cells[k]) > 0);
        }
    }

    private static SamplePicture Draw(int[] shown, SampleLikeness likeness)
    {
        double[][] features = [.. likeness.Scores[0].Select((_, feature) => Array.ConvertAll(likeness.Scores, scores => scores[feature]))];
        Array.ForEach(features, feature => VectorMath.Rescale(feature, VectorMath.Mean(feature)));
        var components = PrincipalComponents.Of(features, 2);
        var order = Clustering.Order(likeness.Correlations);
        int[][] bins = [.. Sequence.Evenly(order.Length, MostBins).Select(cut => order[cut.First..(cut.First + cut.Count)])];
        double Between(int[] a, int[] b) =>
            Math.Round(
                (from one in a from other in b where one != other select likeness.Correlations[one][other])
                    .DefaultIfEmpty(1)
                    .Average(),
                4
            );
        return new SamplePicture(
            shown,
            features.Length,
            components[0].Scores,
            components[1].Scores,
            [components[0].Share, components[1].Share],
            bins,
            Array.ConvertAll(bins, a => Array.ConvertAll(bins, b => Between(a, b)))
        );
    }
}
