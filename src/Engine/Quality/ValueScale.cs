using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Quality;

/// <summary>What a run's first features look like as uploaded.</summary>
/// <param name="AreCounts">Whole numbers from 0 up, and too large for genotypes or scores.</param>
/// <param name="AreLarge">Beyond what any logarithm or percentage reaches.</param>
/// <param name="AreWhole">As anything must be whose sums mean something.</param>
/// <param name="HasCommonFeatures">Enough are above 0 in every sample for size factors.</param>
internal sealed record ValueScale(bool AreCounts, bool AreLarge, bool AreWhole, bool HasCommonFeatures)
{
    /// <summary>From 0 to 2 copies, with every count common.</summary>
    public bool AreGenotypes { get; private init; }

    private const int MostCells = 2_000_000;
    private const int MostFeatures = 2_000;

    /// <summary>Read when it is first needed, once for all of the run's outcomes.</summary>
    public static Lazy<ValueScale> Of(Run run, Func<IFeatureSource> open) => new(() => Read(run, open));

    private static ValueScale Read(Run run, Func<IFeatureSource> open)
    {
        using var source = open();
        var samples = (run.Pools?.Input ?? run.Features).Samples;
        var indexes = run.Features.CandidatesIn(0, Math.Min(run.Features.Count, Math.Clamp(MostCells / samples, 30, MostFeatures)));
        var reader = new SubsetReader(run.Cohort);
        var cells = new double[run.Cohort.Samples];
        var calls = 0;
        var (seen, whole, high, large, negative, common) = (0, 0, 0, 0, 0, 0);
        foreach (var index in indexes)
        {
            reader.Read(source.BlockOf(index), index, cells, []);
            var (least, most) = FiniteValues.Range(cells);
            if (most > least)
            {
                seen++;
                whole += least >= 0 && Array.TrueForAll(cells, cell => !double.IsFinite(cell) || double.IsInteger(cell)) ? 1 : 0;
                calls += least >= 0 && most == 2 && VectorMath.CountEqual(cells, 0) < 0.99 * cells.Length ? 1 : 0;
                high += most > 20 ? 1 : 0;
                large += most > 100 ? 1 : 0;
                negative += least < 0 ? 1 : 0;
                common += least > 0 && !cells.Contains(double.NaN) ? 1 : 0;
            }
        }

        // A few clinical columns among the features must not decide it.
        var areWhole = whole >= 0.9 * seen;
        return new ValueScale(
            areWhole && high > 0.05 * seen,
            large > Math.Max(2, 0.02 * seen) && negative == 0,
            areWhole,
            common >= 0.2 * seen
        )
        {
            AreGenotypes = areWhole && calls > seen / 2 && high <= 0.05 * seen,
        };
    }
}
