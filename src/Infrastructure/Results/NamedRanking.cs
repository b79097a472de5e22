using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Datasets;

namespace RobustScreening.Infrastructure.Results;

internal static class NamedRanking
{
    /// <summary>A ranking's windows, each with its features' names. Only one is in memory at a time, and the others wait in the spool.</summary>
    public static async Task<IEnumerable<(ScoreTable Window, NamedBlock Named)>> WindowsAsync(
        Ranking ranking,
        Dataset dataset,
        DatasetContent datasets,
        Spool spool,
        Garbage? garbage,
        CancellationToken cancellation
    )
    {
        Func<ScoreTable> PutAside(ScoreTable table)
        {
            garbage?.GiveBackIfMuch();
            var piece = spool.Add(StoredTable.ToBytes(table));
            return () => StoredTable.Parse(spool.Read(piece), Pipeline.AllColumns);
        }

        var blocks = datasets.NamesAsync(dataset, 0, cancellation);
        var names = await RankedNames.ReadAsync(blocks, ranking.RanksByIndex, ranking.Count, dataset.Reading.Annotations.Count > 0, spool);
        return ranking.Windows(PutAside).Zip(names);
    }
}
