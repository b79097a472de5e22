using System.Runtime.InteropServices;
using RobustScreening.Engine;

namespace RobustScreening.Infrastructure.Screenings;

internal enum Stage
{
    Variance,

    /// <summary>Utilities, and the draws up to the first cap.</summary>
    Score,

    /// <summary>More draws for the features that have not stopped.</summary>
    Draw,
}

/// <summary>A shard's input: a range of the dataset's features, or the scores so far of some of them.</summary>
internal sealed record ShardOrder(Stage Stage, int Cap, int First, int Count, FeatureScore[] Scores)
{
    private const int HeaderLength = 4 * sizeof(int);

    public static ShardOrder Parse(byte[] input)
    {
        var header = MemoryMarshal.Cast<byte, int>(input.AsSpan(0, HeaderLength));
        return new ShardOrder((Stage)header[0], header[1], header[2], header[3], [.. ParseScores(input.AsSpan(HeaderLength))]);
    }

    public static ReadOnlySpan<FeatureScore> ParseScores(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, FeatureScore>(bytes);

    public byte[] ToBytes() => [.. MemoryMarshal.AsBytes([(int)Stage, Cap, First, Count]), .. MemoryMarshal.AsBytes(Scores.AsSpan())];
}
