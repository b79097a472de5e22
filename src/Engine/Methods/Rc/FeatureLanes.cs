using RobustScreening.Engine.Methods.Ordered;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>Features on their way through the RC kernel.</summary>
internal sealed class FeatureLanes
{
    private readonly OrderedSamples samples;
    private readonly AlignedBuffer cells,
        columns;
    private readonly ResponseRanks response;
    private readonly double[] tolerances = new double[Lanes.Features];
    private readonly RcScore[] results = new RcScore[Lanes.Features];

    public FeatureLanes(OrderedSamples samples)
    {
        this.samples = samples;
        Kernel = IRcKernel.Create(samples.Width, samples.Count);
        cells = new(samples.Count * Lanes.Features);
        columns = new(Basis.Padded(samples.Count) * Lanes.Features);
        response = new ResponseRanks(samples.Count);
        response.Read(samples.Response);
    }

    public IRcKernel Kernel { get; }

    public Span<double> Cells => cells.Span;

    public ReadOnlySpan<double> Tolerances => tolerances;

    /// <summary>Room for one feature's observed values.</summary>
    public Span<double> Column(int lane) => columns.Span.Slice(lane * Basis.Padded(samples.Count), samples.Count);

    /// <summary>Moves a lane's observed values out to their positions, with NaN between them.</summary>
    public void Close(int lane, ReadOnlySpan<int> positions, double tolerance)
    {
        var column = Column(lane);
        for (int i = column.Length - 1, k = positions.Length - 1; i > k; i--)
        {
            column[i] = k >= 0 && positions[k] == i ? column[k--] : double.NaN;
        }

        tolerances.AsSpan(lane).Fill(tolerance);
    }

    /// <summary>Scores the lanes that were closed.</summary>
    public ReadOnlySpan<RcScore> Score(int count) => Score(columns.Span, Basis.Padded(samples.Count), count, samples.Positions);

    /// <summary>Scores features as they were handed in.</summary>
    public ReadOnlySpan<RcScore> Score(ReadOnlySpan<double> features, int stride, int count, ReadOnlySpan<int> places)
    {
        Interleaving.Scatter(features, stride, count, places, cells.Span);
        Kernel.Score(cells.Span, tolerances, response, results);
        return results.AsSpan(0, count);
    }
}
