using RobustScreening.Engine.Ordering;
using RobustScreening.Engine.Rc;
using RobustScreening.Engine.Regression;
using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine.Methods;

/// <summary>RC of a feature and the response, or RPC, which is RC of their residuals. <see cref="ScalarRc"/> has the formula.</summary>
internal sealed class RcScorer : Scorer
{
    private readonly IRcKernel kernel;
    private readonly Sorter sorter;
    private readonly AlignedBuffer batch;
    private readonly AlignedBuffer columns;
    private readonly ResponseRanks allRanks;
    private readonly Reflections? reflections;

    private RcScorer(Problem problem)
        : base(problem)
    {
        kernel = IRcKernel.Create(problem.Width, problem.Samples);
        sorter = new Sorter(problem.Samples);
        (batch, columns) = (new(problem.Samples * Lanes.Batch), new(Basis.Padded(problem.Samples) * Lanes.Batch));
        allRanks = new ResponseRanks(problem.Samples);
        allRanks.Read(problem.Response);
        reflections = problem.Options.Symmetric ? new Reflections(kernel, problem.Samples) : null;
    }

    public static Method Rc { get; } = new("rc", "Robust correlation: any dependence between a feature and the response, from ranks alone.", problem => new RcScorer(problem))
    {
        IsRobustCorrelation = true,
        KeepsInfinities = true,
    };

    public static Method RpcL1 { get; } = Rpc("rpc-l1", Loss.Quantile, "a median (least absolute deviations) fit");

    public static Method RpcL2 { get; } = Rpc("rpc-l2", Loss.Squared, "a least-squares fit");

    public static Method RpcHuber { get; } = Rpc("rpc-huber", Loss.Huber, "a fit with Huber's loss");

    public override void Score(ReadOnlySpan<double> features, Span<FeatureScore> scores)
    {
        Span<double> tolerances = stackalloc double[Lanes.Batch], sums = stackalloc double[Lanes.Batch];
        Span<RcScore> results = stackalloc RcScore[Lanes.Batch];
        for (var first = 0; first < scores.Length; first += Lanes.Batch)
        {
            var count = Math.Min(Lanes.Batch, scores.Length - first);
            if (Problem.Method.NeedsExposures)
            {
                for (var lane = 0; lane < count; lane++)
                {
                    tolerances[lane] = Adjust(Problem.Column(features, first + lane), lane);
                    scores[first + lane].DroppedInfinity = Observed.DroppedInfinity;
                }

                tolerances[count..].Fill(tolerances[count - 1]);
                Interleaving.Scatter(columns.Span, Basis.Padded(Problem.Samples), count, Problem.Positions, batch.Span);
            }
            else
            {
                Interleaving.Scatter(features[(first * Problem.InputSamples)..], Problem.InputSamples, count, Observed.Places, batch.Span);
            }

            kernel.Score(batch.Span, tolerances, allRanks, results);
            for (var lane = 0; lane < count; lane++)
            {
                sums[lane] = results[lane].Sum;
            }

            reflections?.Average(batch.Span, tolerances, Problem.Response, sums);
            for (var lane = 0; lane < count; lane++)
            {
                ref readonly var result = ref results[lane];
                scores[first + lane].Set(Problem.StatusOf(result.Observed, result.IsConstant), result.Observed, sums[lane] / Problem.Samples, result.Spearman);
            }
        }
    }

    public override Span<double> Prepare(ReadOnlySpan<double> feature, Span<double> room)
    {
        var values = Observed.Read(feature, room);
        if (Problem.Method.NeedsExposures)
        {
            Residualizer.SettleTies(values, Fit(values));
        }

        return values;
    }

    public override void Encode(Span<double> values) => sorter.Rank(values);

    public override void ScoreDraws(Span<double> cells, Span<double> utilities)
    {
        kernel.ScoreRanks(cells, Observed.Ranks, utilities);
        reflections?.AverageRanks(cells, Observed.Response, utilities);
        foreach (ref var utility in utilities)
        {
            utility /= Problem.Samples;
        }
    }

    private static Method Rpc(string name, Loss loss, string fit) =>
        new(name, $"Robust partial correlation: rc after taking the exposures out of feature and response by {fit} on splines.", problem => new RcScorer(problem))
        {
            IsRobustCorrelation = true,
            Design = DesignKind.Splines,
            Loss = loss,
            Cost = loss switch { Loss.Squared => 2, Loss.Quantile => 15, _ => 30 },
        };

    private double Fit(Span<double> values) =>
        values.Length < Problem.FewestSamples ? 0 : Residualizer.Fit(Observed.Basis, values, Problem.Method.Loss, 0.5);

    /// <summary>Leaves the feature's residuals in a lane's column, with its gaps where they were.</summary>
    private double Adjust(ReadOnlySpan<double> feature, int lane)
    {
        var column = columns.Span.Slice(lane * Basis.Padded(Problem.Samples), Problem.Samples);
        var tolerance = Fit(Observed.Read(feature, column));
        var positions = Observed.Positions;
        for (int i = column.Length - 1, k = positions.Length - 1; i > k; i--)
        {
            column[i] = k >= 0 && positions[k] == i ? column[k--] : double.NaN;
        }

        return tolerance;
    }
}
