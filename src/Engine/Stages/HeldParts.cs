using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Stages;

/// <summary>The tables of rounds that were worked in this process, after those of earlier ones.</summary>
internal sealed class HeldParts(IParts earlier) : IParts
{
    private List<(WorkItem Item, ScoreTable[] Tables)> done = [];
    private ScoreTable[][]? latest;

    public IEnumerable<ScoreTable> Latest(int place = 0) => latest?.Select(tables => tables[place]) ?? earlier.Latest(place);

    /// <summary>The same tables after another reader of the earlier ones, for another thread.</summary>
    public HeldParts After(IParts other) => new(other) { done = done, latest = latest };

    public void Add(IReadOnlyList<WorkItem> items, ScoreTable[][] outputs)
    {
        // What a stage learns is in its findings from then on.
        done.AddRange(items.Zip(outputs).Where(part => part.First.Stage != StageName.Prior));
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
