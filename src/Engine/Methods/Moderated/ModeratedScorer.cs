using System.Runtime.CompilerServices;
using MathNet.Numerics;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>The answer: each reading's moderated F test, averaged by share.</summary>
internal sealed class ModeratedScorer(ModeratedFit model, ScreeningOptions options, double[]? levels) : ChunkScorer
{
    private const double SmallestPValue = 1e-300;

    private readonly FeatureReadings feature = new(model);
    private readonly Prior prior = model.Prior!;

    public override OwnResults Score(MethodFit fit, FeatureChunk chunk, ScoreTable table, CancellationToken cancellation)
    {
        for (var k = 0; k < chunk.Count; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var row = chunk.FirstRow + k;
            var values = chunk.Values(k).Cells;
            var status = feature.Read(values, model.IsRobust, levels?[table.Indexes[row]]);

            // With no prior, an exact fit has no variance at all.
            var isExact = status == FeatureStatus.Scored && prior.Degrees == 0 && feature.Whole.Rss <= 1e-20 * feature.MeanSquare;
            table.Of(Columns.Status)[row] = (byte)(isExact ? FeatureStatus.Constant : status);
            table.Of(Columns.Observed)[row] = feature.Observed;
            table.Raise(
                Columns.DroppedInfinity,
                row,
                feature.Observed < values.Length && feature.Observed + values.Count(double.NaN) < values.Length
            );
            if (table.IsScored(row))
            {
                Test(table, row);
            }
        }

        // The two groups' AUC says nothing of an interaction.
        return options.Interaction is null ? OwnResults.Effect : OwnResults.Effect | OwnResults.Auc;
    }

    [MethodImpl(Lanes.Hot)]
    private void Test(ScoreTable table, int row)
    {
        var (p, effect, wild) = (0.0, 0.0, (double)feature.Dropped);
        foreach (var reading in feature.All)
        {
            p += reading.Share * PValue(reading);
            effect += reading.Share * reading.Coefficient;
            wild += reading.Without < 0 ? 0 : reading.Share;
        }

        var variance = 0.0;
        foreach (var reading in feature.All)
        {
            var distance = reading.Coefficient - effect;
            variance += reading.Share * ((distance * distance) + (feature.ModeratedVariance(reading) * reading.Unscaled));
        }

        p = Math.Clamp(p, SmallestPValue, 1);
        table.Set(Columns.Utility, row, Math.Abs(Math.Log10(p)));
        table.Set(Columns.PValue, row, options.Inference == InferenceMethod.None ? double.NaN : p);
        table.Set(Columns.Effect, row, model.Tested == 1 ? effect : double.NaN);
        table.Set(Columns.StandardError, row, model.Tested == 1 ? Math.Sqrt(variance) : double.NaN);
        table.Set(Columns.WildCells, row, wild);
    }

    /// <summary>The upper tail of F = E / (T·s̃²).</summary>
    private double PValue(Reading reading)
    {
        var degrees = Math.Min(reading.Degrees + prior.Degrees, prior.MostDegrees);
        var noise = degrees * feature.ModeratedVariance(reading);
        return SpecialFunctions.BetaRegularized(degrees / 2, model.Tested / 2.0, noise / (noise + reading.Explained));
    }
}
