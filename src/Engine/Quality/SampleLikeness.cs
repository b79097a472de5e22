using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Quality;

/// <summary>
/// How alike some samples are: Spearman's correlation over the half of the features that rank highest within
/// samples. Ranks within a sample need no scaling.
/// </summary>
internal sealed class SampleLikeness
{
    public const int MostSamples = 2_000;

    /// <summary>
    /// Above this a sample is called odd. It flags most of the libraries that a large yeast study's authors
    /// rejected, and hardly any other.
    /// </summary>
    public const double OddAbove = 2.2;

    // What lies between two good libraries of the yeast study, as a rule.
    private const double GoodDistance = 0.042;
    private const double MostRaised = 1.5;

    private const int MostFeatures = 5_000;
    private const int MostCandidates = 100_000;
    private const int MostCells = 10_000_000;
    private const int FewestFeatures = 20;
    private const int FewestSamples = 4;

    /// <param name="candidates">Where they are too many, an even sample of them is read.</param>
    public SampleLikeness(SampleSubset samples, int[] candidates, IFeatureSource source, CancellationToken cancellation)
    {
        var bySample = Read(
            samples,
            Sequence.Thin(candidates, Math.Min(MostCandidates, MostCells / samples.Samples)),
            source,
            cancellation
        );
        var meanRanks = new double[bySample[0].Length];
        var ranker = new Ranker(meanRanks.Length, Lanes.Widest);
        var ranks = new double[meanRanks.Length];
        foreach (var sample in bySample)
        {
            cancellation.ThrowIfCancellationRequested();
            ranker.Rank(sample, ranks);
            VectorMath.AddScaled(meanRanks, 1, ranks);
        }

        var highest = Ranking.Descending(meanRanks)[..Math.Min(MostFeatures, (meanRanks.Length + 1) / 2)];
        Scores = Array.ConvertAll(bySample, sample => Ranker.Of(Array.ConvertAll(highest, feature => sample[feature])));
        Array.ForEach(Scores, scores => VectorMath.Standardise(scores, 1));
        Correlations = [.. Scores.Select(_ => new double[Scores.Length])];
        for (var a = 0; a < Scores.Length; a++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var b = 0; b <= a; b++)
            {
                Correlations[a][b] = Correlations[b][a] = a == b ? 1 : VectorMath.Dot(Scores[a], Scores[b]);
            }
        }
    }

    /// <summary>Each sample's ranks of those features, centred and of length 1.</summary>
    public double[][] Scores { get; }

    public double[][] Correlations { get; }

    /// <summary>Each sample's distance to its ⌊n/4⌋-th nearest, over the usual one; null where there is too little to go by.</summary>
    public double[]? Oddness()
    {
        var n = Scores.Length;
        if (n < FewestSamples || Scores[0].Length < FewestFeatures)
        {
            return null;
        }

        // The nearest of all is the sample itself.
        double[] Distances(int place) => Array.ConvertAll(Correlations, row => Math.Max(0, 1 - row.OrderDescending().ElementAt(place)));
        var distances = Distances(n / 4);
        var quantiles = new Quantiles(n);

        // Among nearly identical samples, an ordinary replicate would stand out. So the usual distance is raised towards that of good libraries.
        var raised = Math.Min(GoodDistance, MostRaised * quantiles.Median(Distances((n + 3) / 4)));
        var usual = Math.Max(quantiles.Median(distances), raised);
        return usual > 1e-12 ? Array.ConvertAll(distances, distance => distance / usual) : null;
    }

    /// <summary>A gap ranks lowest, as a value under the limit of detection would.</summary>
    private static double[][] Read(SampleSubset samples, int[] indexes, IFeatureSource source, CancellationToken cancellation)
    {
        var bySample = Array.ConvertAll(samples.Rows, _ => new double[indexes.Length]);
        var reader = new SubsetReader(samples);
        var cells = new double[samples.Samples];
        for (var feature = 0; feature < indexes.Length; feature++)
        {
            cancellation.ThrowIfCancellationRequested();
            reader.Read(source.BlockOf(indexes[feature]), indexes[feature], cells, []);
            for (var sample = 0; sample < cells.Length; sample++)
            {
                bySample[sample][feature] = double.IsNaN(cells[sample]) ? double.NegativeInfinity : cells[sample];
            }
        }

        return bySample;
    }
}
