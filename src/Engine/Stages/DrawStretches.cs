using RobustScreening.Engine.Data;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>
/// Splits the draws of a few features among the workers. Each stretch is first drawn by itself, as a probe. A feature then
/// passes over the stretches in which it does not stop, and draws again only the one in which it does. So it stops at the
/// very draw at which it would have stopped undivided.
/// </summary>
internal static class DrawStretches
{
    private const double ShortestSeconds = 0.25;
    private const double LongestSeconds = 4;
    private const int MostStretches = 200;

    /// <param name="items">Of one round, for one outcome.</param>
    public static List<WorkItem> Split(List<WorkItem> items, double seconds, Budget budget)
    {
        var each = seconds / Math.Max(1, items.Count);
        var wanted = Math.Max(Math.Ceiling((double)budget.Workers / Math.Max(1, items.Count)), each / LongestSeconds);
        var stretches = (int)Math.Min(Math.Min(wanted, each / ShortestSeconds), MostStretches);
        return stretches < 2 || items.Count >= 2 * budget.Workers ? items : [.. items.SelectMany(item => Probes(item, stretches))];
    }

    /// <param name="probes">Of this round and of earlier ones, each feature's in the order of their draws.</param>
    public static List<WorkItem> Resume(IEnumerable<ScoreTable> scores, IEnumerable<ScoreTable> probes, int cap)
    {
        var stretches = ScoreTable.Join([.. probes]);
        var before = cap / 10;
        var byFeature = Enumerable
            .Range(0, stretches.Count)
            .Where(row => stretches.Of(Columns.FirstDraw)[row] >= before)
            .ToLookup(row => stretches.Indexes[row]);
        var going = ScoreTable.Join([.. scores.Select(part => part.Where(row => byFeature.Contains(part.Indexes[row])))]);
        var draws = going.Of(Columns.Replicates);
        var exceedances = going.Of(Columns.Exceedances);
        for (var row = 0; row < going.Count; row++)
        {
            var atFirst = exceedances[row];
            foreach (var stretch in byFeature[going.Indexes[row]])
            {
                var total = exceedances[row] + stretches.Of(Columns.Exceedances)[stretch] - atFirst;
                if (total >= Stopping.Exceedances)
                {
                    break;
                }

                exceedances[row] = total;
                draws[row] = stretches.Of(Columns.Replicates)[stretch];
            }
        }

        // The features of one order must stand at the same draw.
        return
        [
            .. Enumerable
                .Range(0, going.Count)
                .GroupBy(row => draws[row])
                .Select(rows => new WorkItem(StageName.Draw) { Scores = going.Take([.. rows]), Cap = cap }),
        ];
    }

    private static IEnumerable<WorkItem> Probes(WorkItem item, int stretches)
    {
        var done = item.Scores!.Of(Columns.Replicates)[0];
        foreach (var (first, count) in Sequence.Evenly(item.Cap - done, stretches))
        {
            var scores = item.Scores.Where(_ => true);
            Array.Fill(scores.Of(Columns.Replicates), done + first);
            Array.Fill(scores.Of(Columns.FirstDraw), done + first);
            yield return item with
            {
                Stage = StageName.Probe,
                Scores = scores,
                Count = count,
            };
        }
    }
}
