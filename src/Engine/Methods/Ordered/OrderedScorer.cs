using System.Runtime.InteropServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Methods.Ranks;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>Takes a chunk through an ordered method's kernel and its draws, and the results into the table.</summary>
internal sealed class OrderedScorer : ChunkScorer
{
    private readonly Dictionary<OrderedSamples, Kernel> kernels = [];
    private RankScorer? analytic;
    private FeatureScore[] scores = [];
    private DrawState[] states = [];

    public override OwnResults Score(MethodFit fit, FeatureChunk chunk, ScoreTable table, CancellationToken cancellation)
    {
        var ordered = (OrderedFit)fit;
        var method = ordered.Samples.Method;
        var hasAuc = fit.Rows.Outcome.IsTwoGroups && method is { Needs.KeepsInfinities: true, TakesExposures: false };
        Buffers.Grow(ref scores, chunk.Count);
        KernelOf(ordered.Samples).Scorer.Score(chunk.Columns, scores.AsSpan(0, chunk.Count), cancellation);
        for (var k = 0; k < chunk.Count; k++)
        {
            Write(scores[k], table, chunk.FirstRow + k, hasAuc);
        }

        if (ordered.Analytic is { } borrowed)
        {
            analytic ??= new RankScorer(ordered.Samples.Count, outcomes: 1, Lanes.Widest);
            analytic.AddPValues(borrowed, chunk, table);
        }

        return hasAuc ? OwnResults.Auc : OwnResults.None;
    }

    public override void Draw(MethodFit fit, FeatureChunk chunk, ScoreTable table, int cap, CancellationToken cancellation)
    {
        var samples = ((OrderedFit)fit).Samples;
        Buffers.Grow(ref states, chunk.Count);
        for (var k = 0; k < chunk.Count; k++)
        {
            states[k] = DrawState.Of(table, chunk.FirstRow + k);
        }

        KernelOf(samples).Draw(chunk.Columns, states.AsSpan(0, chunk.Count), cap, cancellation);
        for (var k = 0; k < chunk.Count; k++)
        {
            states[k].WriteTo(table, chunk.FirstRow + k, samples.Options);
        }
    }

    private static void Write(in FeatureScore score, ScoreTable table, int row, bool hasAuc)
    {
        table.Of(Columns.Status)[row] = (byte)score.Status;
        table.Of(Columns.Observed)[row] = score.Observed;
        table.Raise(Columns.DroppedInfinity, row, score.DroppedInfinity);
        if (score.Status == FeatureStatus.Scored)
        {
            table.Of(Columns.Utility)[row] = score.Utility;
            table.Set(Columns.Spearman, row, score.Spearman);
            table.Set(Columns.Auc, row, hasAuc ? score.Auc : double.NaN);
            table.Raise(Columns.SharesNull, row, score.SharesNull);
        }
    }

    private Kernel KernelOf(OrderedSamples samples) =>
        CollectionsMarshal.GetValueRefOrAddDefault(kernels, samples, out _) ??= new Kernel(samples);

    private sealed class Kernel(OrderedSamples samples)
    {
        private PermutationTest? permutation;
        private WildBootstrap? bootstrap;

        public Scorer Scorer { get; } = samples.Method.CreateKernel(samples);

        public void Draw(ReadOnlySpan<double> features, Span<DrawState> states, int cap, CancellationToken cancellation)
        {
            if (samples.Options.Inference == InferenceMethod.Permutation)
            {
                permutation ??= new PermutationTest(samples, Scorer);
                permutation.Run(features, states, cap, cancellation);
                return;
            }

            bootstrap ??= new WildBootstrap(samples, Scorer, cap);
            for (var feature = 0; feature < states.Length; feature++)
            {
                if (states[feature].IsScored)
                {
                    bootstrap.Run(samples.Column(features, feature), ref states[feature], cancellation);
                }
            }
        }
    }
}
