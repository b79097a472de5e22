using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>A screening's scale, filter and rule for gaps, as they apply to one feature.</summary>
internal sealed class Scaling
{
    private const int SignificantBits = 40;

    private readonly ScreeningOptions options;
    private readonly int samples;
    private readonly double[] divisors = [];
    private readonly double[] shifts = [];

    /// <param name="totals">Each sample's sum, once a pass has found it.</param>
    /// <param name="medians">Likewise its median: of its values, or for <c>median-ratio</c> of their log ratios.</param>
    public Scaling(ScreeningOptions options, int samples, double[]? totals, double[]? medians)
    {
        this.options = options;
        this.samples = samples;
        if (options.Normalize == Normalization.Total && totals is not null)
        {
            divisors = totals;
        }
        else if (options.Normalize == Normalization.MedianRatio && medians is not null)
        {
            divisors = Array.ConvertAll(medians, Math.Exp);
        }
        else if (medians is not null)
        {
            var mean = medians.Where(double.IsFinite).DefaultIfEmpty().Average();
            shifts = Array.ConvertAll(medians, median => double.IsFinite(median) ? mean - median : 0);
        }
    }

    public bool KeepsZeros => options.Normalize != Normalization.Median;

    public bool KeepsValues => options is { Normalize: null, Log2: not true };

    public bool FillsGapsWithMean => options.Gaps == GapRule.Mean;

    /// <summary>The option that cannot take negative values; null where none is set.</summary>
    public static string? NeedsCounts(ScreeningOptions options) =>
        options switch
        {
            { Normalize: Normalization.Total } => "'normalize' of 'total'",
            { Normalize: Normalization.MedianRatio } => "'normalize' of 'median-ratio'",
            { Log2: true } => "'log2'",
            _ => null,
        };

    public static void Log2(Span<double> cells)
    {
        foreach (ref var cell in cells)
        {
            cell = cell == 0 ? 0 : Math.Log2(1 + cell);
        }
    }

    public void RefuseNegatives(ReadOnlySpan<double> cells, IFeatureSource source, int index)
    {
        if (NeedsCounts(options) is not { } option)
        {
            return;
        }

        foreach (var cell in cells)
        {
            if (cell < 0)
            {
                throw new ScreeningException(
                    $"The feature {source.Describe(index)} has the negative value {cell}, which {option} cannot take. "
                        + "If the values are logs already, leave that option out, or normalize by 'median'. "
                        + "If the column is no feature, list it in 'exclude'."
                );
            }
        }
    }

    /// <summary>Both filters, for a feature of which this much is known.</summary>
    public bool Keeps(int present, double mean) => !((double)present / samples < options.MinPresent) && !(mean < options.MinMean);

    /// <param name="raw">As uploaded.</param>
    public bool IsPresentEnough(FeatureValues raw)
    {
        if (options.MinPresent is not { } share)
        {
            return true;
        }

        var present = 0;
        foreach (var cell in raw.Cells)
        {
            present += cell is < 0 or > 0 ? 1 : 0;
        }

        return (double)present / samples >= share;
    }

    /// <param name="raw">As uploaded.</param>
    public bool IsHighEnough(FeatureValues raw) =>
        options.MinMean is not { } least
        || (raw.IsSparse ? VectorMath.Sum(raw.Cells) / samples : FiniteValues.Mean(raw.Cells).Mean) >= least;

    /// <summary>
    /// What a sample's values are divided by, with a geometric mean of 1 for totals; for logs, 2 to the power of
    /// what is taken off.
    /// </summary>
    public double[]? SizeFactors()
    {
        if (shifts.Length > 0)
        {
            return Array.ConvertAll(shifts, shift => Math.Pow(2, -shift));
        }

        var usual = options.Normalize == Normalization.Total && divisors.Length > 0 ? Math.Exp(divisors.Average(Math.Log)) : 1;
        return divisors.Length > 0 ? Array.ConvertAll(divisors, divisor => divisor / usual) : null;
    }

    public void Scale(FeatureValues feature)
    {
        // Scaling would give a constant feature the samples' own differences.
        var isNormalized = options.Normalize is not null && !IsConstant(feature);
        var cells = feature.Cells;
        if (isNormalized && divisors.Length > 0)
        {
            var unit = options.Normalize == Normalization.Total ? 1e6 : 1;
            for (var k = 0; k < cells.Length; k++)
            {
                cells[k] = Round(cells[k] / divisors[feature.PositionOf(k)] * unit);
            }
        }

        if (options.Log2 == true)
        {
            Log2(cells);
        }

        for (var i = 0; isNormalized && i < shifts.Length; i++)
        {
            cells[i] = Round(cells[i] + shifts[i]);
        }
    }

    /// <returns>How many it filled.</returns>
    public int FillGaps(Span<double> cells)
    {
        if (options.Gaps is null or GapRule.Skip || double.IsFinite(VectorMath.Sum(cells)))
        {
            return 0;
        }

        var standIn = options.Gaps == GapRule.Lowest ? double.NegativeInfinity : MeanOfFinite(cells);
        var gaps = double.IsNaN(standIn) ? 0 : cells.Count(double.NaN);
        cells.Replace(double.NaN, standIn);
        return gaps;
    }

    private static double MeanOfFinite(ReadOnlySpan<double> cells)
    {
        var mean = FiniteValues.Mean(cells).Mean;

        // Rounding must not give a constant feature a second value.
        var (least, most) = FiniteValues.Range(cells);
        return least <= most ? Math.Clamp(mean, least, most) : double.NaN;
    }

    /// <summary>So that values which are equal on paper still tie.</summary>
    private static double Round(double value)
    {
        const long Unit = 1L << (53 - SignificantBits);
        return double.IsFinite(value)
            ? BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(value) + (Unit / 2)) & -Unit)
            : value;
    }

    private static bool IsConstant(FeatureValues feature)
    {
        var first = feature.IsSparse ? 0 : double.NaN;
        foreach (var cell in feature.Cells)
        {
            first = double.IsNaN(first) ? cell : first;
            if (cell < first || cell > first)
            {
                return false;
            }
        }

        return true;
    }
}
