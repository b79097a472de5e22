using System.Runtime.InteropServices;
using RobustScreening.Engine;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>A shard's input: the mark of format 2, six integers, and perhaps a stored table.</summary>
internal sealed record ShardInput(int Run, WorkItem Item)
{
    public const int HeaderLength = 32;

    private const int FormatOneHeaderLength = 16;

    /// <param name="input">The whole of it, or only its header.</param>
    /// <param name="options">Those of the job's first run, which a shard of format 1 needs for its scores.</param>
    public static ShardInput Parse(byte[] input, ScreeningOptions options, bool withScores = true)
    {
        if (!input.AsSpan().StartsWith(StoredTable.Mark))
        {
            var old = MemoryMarshal.Cast<byte, int>(input.AsSpan(0, FormatOneHeaderLength));
            var oldScores = withScores && old[3] == 0 ? FormatOne.Scores(input.AsSpan(FormatOneHeaderLength), options) : null;
            return new ShardInput(
                0,
                new WorkItem((StageName)old[0])
                {
                    Cap = old[1],
                    First = old[2],
                    Count = old[3],
                    Scores = oldScores,
                }
            );
        }

        var header = MemoryMarshal.Cast<byte, int>(input.AsSpan(StoredTable.Mark.Length..HeaderLength));
        var scores = withScores && input.Length > HeaderLength ? StoredTable.Parse(input, Pipeline.AllColumns, HeaderLength) : null;
        return new ShardInput(
            header[5],
            new WorkItem((StageName)header[0])
            {
                Cap = header[1],
                First = header[2],
                Count = header[3],
                Outcome = header[4],
                Scores = scores,
            }
        );
    }

    public byte[] ToBytes() =>
        [
            .. StoredTable.Mark,
            .. MemoryMarshal.AsBytes([(int)Item.Stage, Item.Cap, Item.First, Item.Count, Item.Outcome, Run]),
            .. Item.Scores is null ? [] : StoredTable.ToBytes(Item.Scores),
        ];
}
