using System.Buffers;
using System.Data;
using Npgsql;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>A stored dataset's blocks, for one thread. Each is a query of its own, so that no connection is held while the engine works.</summary>
/// <param name="starts">Each block's first feature.</param>
internal sealed class BlockSource(Dataset dataset, int[] starts, NpgsqlDataSource source, BlockCache cache, DiskCache disk) : IFeatureSource
{
    private byte[] room = [];
    private PackedBlock? current;
    private int place = -1;

    public static int PlaceOf(int[] starts, int index)
    {
        var found = Array.BinarySearch(starts, index);
        return found >= 0 ? found : ~found - 1;
    }

    public FeatureBlock BlockOf(int index)
    {
        var isCurrent = current is not null && index >= starts[place] && (place == starts.Length - 1 || index < starts[place + 1]);
        if (!isCurrent)
        {
            place = PlaceOf(starts, index);
            var first = starts[place];
            current = new PackedBlock(cache.Find(dataset, first) ?? FromDiskOrDatabase(first), first, dataset.Samples);
        }

        return current!;
    }

    public string Describe(int index)
    {
        var first = starts[PlaceOf(starts, index)];
        using var command = Command($"names[{index - first + 1}]", first);
        return Wording.Quote(command.ExecuteScalar() as string ?? throw Gone());
    }

    public void Dispose() => Return();

    private ReadOnlyMemory<byte> FromDiskOrDatabase(int first)
    {
        if (disk.Find(dataset.Id, first, RoomFor) is { IsEmpty: false } held)
        {
            return held;
        }

        if (cache.Takes(dataset.StoredBytes))
        {
            var (own, _) = Fetch(first, length => GC.AllocateUninitializedArray<byte>(length));
            cache.Add(dataset, first, own);
            return own;
        }

        var (bytes, count) = Fetch(first, RoomFor);
        disk.Add(dataset.Id, first, bytes.AsSpan(0, count));
        return bytes.AsMemory(0, count);
    }

    private byte[] RoomFor(int length)
    {
        if (room.Length < length)
        {
            Return();
            room = ArrayPool<byte>.Shared.Rent(length);
        }

        return room;
    }

    private (byte[] Bytes, int Length) Fetch(int first, Func<int, byte[]> roomFor)
    {
        using var command = Command("cells", first);
        using var reader = command.ExecuteReader(CommandBehavior.SequentialAccess);
        using var cells = reader.Read() ? reader.GetStream(0) : throw Gone();
        var length = (int)cells.Length;
        var bytes = roomFor(length);
        cells.ReadExactly(bytes, 0, length);
        Telemetry.BlockBytes.Add(length);
        return (bytes, length);
    }

    private NpgsqlCommand Command(string what, int first)
    {
        var command = source.CreateCommand($"SELECT {what} FROM feature_blocks WHERE dataset_id = $1 AND first = $2");
        command.Parameters.Add(new NpgsqlParameter<Guid> { TypedValue = dataset.Id });
        command.Parameters.Add(new NpgsqlParameter<int> { TypedValue = first });
        return command;
    }

    private void Return()
    {
        if (room.Length > 0)
        {
            ArrayPool<byte>.Shared.Return(room);
            room = [];
        }
    }

    private RefusalException Gone() => RefusalException.NotFound("dataset", dataset.Id);
}
