using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>
/// Computes RC for a batch of <see cref="Lanes.Features"/> interleaved columns whose samples are in the response's order.
/// Every kernel gives the same bits.
/// </summary>
internal interface IRcKernel
{
    /// <param name="cells">Raw values; NaN is a gap.</param>
    /// <param name="tolerances">For each column, how close two values must be to count as equal.</param>
    void Score(ReadOnlySpan<double> cells, ReadOnlySpan<double> tolerances, ResponseRanks response, Span<RcScore> scores);

    /// <summary>The sums of terms alone, for columns without gaps whose values are whole numbers from 1 to 2n + 1.</summary>
    void ScoreRanks(ReadOnlySpan<double> cells, ResponseRanks response, Span<double> sums);

    static IRcKernel Create(VectorWidth width, int samples) =>
        (samples > KeyLayout.MaxSamples ? VectorWidth.Scalar : width) switch
        {
            VectorWidth.Bits512 => new LaneRc<Lanes512>(samples),
            VectorWidth.Bits256 => new LaneRc<Lanes256>(samples),
            VectorWidth.Bits128 => new LaneRc<Lanes128>(samples),
            _ => new ScalarRc(samples),
        };
}

/// <summary>The sum of RC's terms, and the sums of products of doubled, centred midranks. Those are whole numbers, so exact.</summary>
internal readonly record struct RcScore(double Sum, int Observed, double Xx, double Xy, double Yy)
{
    public bool IsConstant => Xx == 0;

    public bool HasTies => 3 * Xx < (((double)Observed * Observed) - 1) * Observed;

    public double Spearman => Xy / Math.Sqrt(Xx * Yy);
}
