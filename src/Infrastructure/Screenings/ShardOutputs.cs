using System.Buffers;
using System.Data;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Engine;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Stages;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>What a job's shards have given. Tables are read one at a time; those of the screening in hand stay in memory while they are few.</summary>
internal sealed class ShardOutputs(
    NpgsqlDataSource source,
    ScreeningOptions options,
    List<ShardOutputs.Done> shards,
    CancellationToken cancellation
)
{
    private const long MostKeptBytes = 20_000_000;

    /// <param name="Edges">Of the pieces of its output; null in format 1.</param>
    public sealed record Done(long Id, int Round, ShardInput Input, int[]? Edges);

    private sealed record Head(long Id, int Round, byte[] Input, byte[] Output);

    public static async Task<ShardOutputs> OpenAsync(
        AppDbContext db,
        NpgsqlDataSource source,
        Job job,
        ScreeningPlan plan,
        CancellationToken cancellation
    )
    {
        var options = plan.Runs[0].Options;
        var headLength = ShardOutput.HeadLength(
            plan.Runs.Select(run => run.Outcomes.Count).Concat([Stage.MostShared, plan.Runs.Count]).Max()
        );
        var heads = await db
            .Database.SqlQuery<Head>(
                $"""
                SELECT id, round, substring(input FOR {ShardInput.HeaderLength}) AS input, substring(output FOR {headLength}) AS output
                FROM shards WHERE job_id = {job.Id} AND output IS NOT NULL ORDER BY id
                """
            )
            .ToListAsync(cancellation);
        var shards = heads.ConvertAll(head => new Done(
            head.Id,
            head.Round,
            ShardInput.Parse(head.Input, options, withScores: false),
            ShardOutput.Edges(head.Output)
        ));
        return new ShardOutputs(source, options, shards, cancellation);
    }

    /// <summary>An item that the run had in the round; null where it had finished before.</summary>
    public WorkItem? ItemOf(int run, int round) => shards.Find(shard => shard.Round == round && shard.Input.Run == run)?.Input.Item;

    /// <summary>Opens the sums that the job's first round made of a run's pools.</summary>
    /// <param name="names">Opens the dataset, which has the features' names.</param>
    public Func<IFeatureSource> PooledBlocks(int run, int pools, Func<IFeatureSource> names)
    {
        var all = shards.FindAll(shard => shard.Input.Item.Stage == StageName.Pool);
        int[] starts = [.. all.Select(shard => shard.Input.Item.First)];
        var kept = new byte[]?[all.Count];
        var isSmall = 4L * pools * (starts[^1] + all[^1].Input.Item.Count) <= MostKeptBytes;
        FeatureBlock Load(int place)
        {
            var block = kept[place] ?? Piece(all[place], run);
            kept[place] = isSmall ? block : null;
            return new PackedBlock(block, starts[place], pools);
        }

        return () => new PooledBlockSource(starts, Load, names());
    }

    /// <summary>The result serves one thread.</summary>
    public IParts Of(int run) => new Parts(this, run);

    private IEnumerable<Done> LastRound(int run) => shards.Where(shard => shard.Input.Run == run).GroupBy(shard => shard.Round).Last();

    private IEnumerable<(Done Shard, int Place)> Tables(int run, StageName stage, int outcome) =>
        from shard in shards
        let place = outcome - shard.Input.Item.Outcome
        where shard.Input.Run == run && shard.Input.Item.Stage == stage && place >= 0 && place < (shard.Edges?.Length - 2 ?? 1)
        select (shard, place);

    private byte[] Piece(Done shard, int place)
    {
        var bytes = Read(shard.Id, 0..0, shard.Edges![place]..shard.Edges[place + 1], out var length);
        var piece = bytes[..length];
        ArrayPool<byte>.Shared.Return(bytes);
        return piece;
    }

    private (ScoreTable Table, int Bytes) Load(Done shard, int place)
    {
        var bytes = shard.Edges is { } edges
            ? Read(shard.Id, edges[0]..edges[1], edges[place + 1]..edges[place + 2], out var length)
            : Read(shard.Id, 0..0, 0..(int.MaxValue - 1), out length);
        var table = shard.Edges is null
            ? FormatOne.Scores(bytes.AsSpan(0, length), options)
            : StoredTable.Parse(bytes, Pipeline.AllColumns, 0, length);
        ArrayPool<byte>.Shared.Return(bytes);
        return (table, length);
    }

    private byte[] Read(long id, Range common, Range own, out int length)
    {
        cancellation.ThrowIfCancellationRequested();
        using var command = source.CreateCommand(
            "SELECT substring(output FROM $2 FOR $3) || substring(output FROM $4 FOR $5) FROM shards WHERE id = $1"
        );
        command.Parameters.Add(new NpgsqlParameter<long> { TypedValue = id });
        foreach (var piece in new[] { common, own })
        {
            command.Parameters.Add(new NpgsqlParameter<int> { TypedValue = piece.Start.Value + 1 });
            command.Parameters.Add(new NpgsqlParameter<int> { TypedValue = piece.End.Value - piece.Start.Value });
        }

        using var reader = command.ExecuteReader(CommandBehavior.SequentialAccess);
        using var stream = reader.Read() ? reader.GetStream(0) : throw RefusalException.NotFound("shard", id);
        length = (int)stream.Length;
        var bytes = ArrayPool<byte>.Shared.Rent(length);
        stream.ReadExactly(bytes, 0, length);
        return bytes;
    }

    private sealed class PooledBlockSource(int[] starts, Func<int, FeatureBlock> load, IFeatureSource names) : IFeatureSource
    {
        private FeatureBlock? current;
        private int held = -1;

        public FeatureBlock BlockOf(int index)
        {
            var place = BlockSource.PlaceOf(starts, index);
            (current, held) = (place == held ? current! : load(place), place);
            return current;
        }

        public string Describe(int index) => names.Describe(index);

        public void Dispose() => names.Dispose();
    }

    private sealed class Parts(ShardOutputs outputs, int run) : IParts
    {
        private readonly Dictionary<long, ScoreTable> kept = [];
        private int keptFor;
        private long loadedBytes;

        public IEnumerable<ScoreTable> Latest(int place = 0) => outputs.LastRound(run).Select(shard => outputs.Load(shard, place).Table);

        public IEnumerable<ScoreTable> Of(StageName stage, int outcome) =>
            outputs.Tables(run, stage, outcome).Select(found => Table(found.Shard, found.Place, outcome));

        private ScoreTable Table(Done shard, int place, int outcome)
        {
            if (outcome != keptFor)
            {
                kept.Clear();
                keptFor = outcome;
                loadedBytes = 0;
            }

            if (kept.TryGetValue(shard.Id, out var known))
            {
                return known;
            }

            var (table, bytes) = outputs.Load(shard, place);
            loadedBytes += bytes;
            if (loadedBytes <= MostKeptBytes)
            {
                kept[shard.Id] = table;
            }

            return table;
        }
    }
}
