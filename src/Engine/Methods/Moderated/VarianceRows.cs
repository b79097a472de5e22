using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// What a prior needs of each feature, in two rows however many readings it has: the first reading, and the mean and scatter of the others.
/// A reading that may fall under the prior's floor, which is known only once all are in, keeps a row of its own.
/// </summary>
/// <param name="nearFloor">A variance well above any that the floor could raise.</param>
internal sealed class VarianceRows(double nearFloor)
{
    private readonly List<Row> rows = [];

    private readonly record struct Row(
        int Index,
        double Share,
        double LogVariance,
        double Scatter,
        int Degrees,
        double Level = double.NaN,
        double MeanSquare = 0,
        int WholeDegrees = 0
    );

    [MethodImpl(Lanes.Hot)]
    public void Add(int index, FeatureReadings feature)
    {
        var first = feature.All[0];
        rows.Add(
            new Row(
                index,
                first.Share,
                Math.Log(first.Rss / first.Degrees),
                0,
                first.Degrees,
                feature.Level,
                feature.MeanSquare,
                feature.Whole.Degrees
            )
        );
        var (share, mean, scatter) = (0.0, 0.0, 0.0);
        foreach (var reading in feature.All[1..])
        {
            var variance = reading.Rss / reading.Degrees;
            var log = Math.Log(variance);
            if (variance < nearFloor)
            {
                rows.Add(new Row(index, reading.Share, log, 0, reading.Degrees));
                continue;
            }

            // West's update, which subtracts no large sums.
            share += reading.Share;
            var step = log - mean;
            mean += step * (reading.Share / share);
            scatter += reading.Share * step * (log - mean);
        }

        if (share > 0)
        {
            rows.Add(new Row(index, share, mean, scatter, first.Degrees - 1));
        }
    }

    public ScoreTable ToTable()
    {
        var table = new ScoreTable([.. rows.Select(row => row.Index)]);
        for (var k = 0; k < rows.Count; k++)
        {
            var row = rows[k];
            table.Of(PriorColumns.Share)[k] = row.Share;
            table.Of(PriorColumns.LogVariance)[k] = row.LogVariance;
            table.Of(PriorColumns.Scatter)[k] = row.Scatter;
            table.Of(PriorColumns.Degrees)[k] = row.Degrees;
            table.Of(PriorColumns.Level)[k] = row.Level;
            table.Of(PriorColumns.MeanSquare)[k] = row.MeanSquare;
            table.Of(PriorColumns.WholeDegrees)[k] = row.WholeDegrees;
        }

        return table;
    }
}
