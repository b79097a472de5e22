using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>The tables of rounds that were worked in this process, after those of earlier ones.</summary>
internal sealed class HeldParts(IParts earlier) : IParts
{
    private readonly List<(WorkItem Item, ScoreTable[] Tables)> done = [];
    private ScoreTable[][]? latest;

    public IEnumerable<ScoreTable> Latest => latest?.Select(tables => tables[0]) ?? earlier.Latest;

    public void Add(IReadOnlyList<WorkItem> items, ScoreTable[][] outputs)
    {
        done.AddRange(items.Zip(outputs));
        latest = outputs;
    }

    public IEnumerable<ScoreTable> Of(StageName stage, int outcome) =>
        earlier
            .Of(stage, outcome)
            .Concat(
                from part in done
                let place = outcome - part.Item.Outcome
                where part.Item.Stage == stage && place >= 0 && place < part.Tables.Length
                select part.Tables[place]
            );
}
