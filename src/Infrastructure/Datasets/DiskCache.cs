using System.IO.Hashing;
using Microsoft.Extensions.Logging;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>
/// The blocks that this process has read of datasets too large for its memory, in a scratch file for each. The
/// system takes those back however the process ends, and a dataset's ID is never used again, so none can be
/// stale.
/// </summary>
internal sealed partial class DiskCache(Limits limits, ILogger<DiskCache> logger) : IDisposable
{
    private readonly Dictionary<Guid, Held> datasets = [];
    private readonly Lock gate = new();
    private long uses;

    private readonly record struct Piece(long Offset, int Length, ulong Hash);

    public bool IsOn => limits.DiskCacheBytes > 0;

    public Guid[] DatasetIds
    {
        get
        {
            lock (gate)
            {
                return [.. datasets.Keys];
            }
        }
    }

    /// <summary>Empty where the block is not held, or is not what was written.</summary>
    /// <param name="room">Gives a buffer of at least so many bytes.</param>
    public ReadOnlyMemory<byte> Find(Guid dataset, int first, Func<int, byte[]> room)
    {
        Held? held;
        Piece piece;
        lock (gate)
        {
            if (!datasets.TryGetValue(dataset, out held) || !held.Pieces.TryGetValue(first, out piece))
            {
                return default;
            }

            held.LastUse = ++uses;
        }

        var block = room(piece.Length).AsMemory(0, piece.Length);
        try
        {
            held.File.Read(piece.Offset, block.Span);
            if (XxHash3.HashToUInt64(block.Span) == piece.Hash)
            {
                return block;
            }

            Drop(dataset, "a block is not as it was written");
        }
        catch (IOException fault)
        {
            Drop(dataset, fault.Message);
        }
        catch (ObjectDisposedException)
        {
            // It has just made room for another.
        }

        return default;
    }

    /// <summary>
    /// The datasets that were used longest ago make room. One that is larger than all the room keeps the blocks
    /// that came first.
    /// </summary>
    public void Add(Guid dataset, int first, ReadOnlySpan<byte> block)
    {
        var hash = XxHash3.HashToUInt64(block);
        try
        {
            lock (gate)
            {
                if (!TryMakeRoom(dataset, block.Length))
                {
                    return;
                }

                var held = datasets.GetValueOrDefault(dataset) ?? (datasets[dataset] = new Held());
                if (held.Pieces.TryAdd(first, new Piece(held.File.Length, block.Length, hash)))
                {
                    held.File.Append(block);
                }

                held.LastUse = ++uses;
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            Drop(dataset, fault.Message);
        }
    }

    public void Remove(Guid dataset)
    {
        lock (gate)
        {
            if (datasets.Remove(dataset, out var held))
            {
                held.File.Dispose();
            }
        }
    }

    public void Dispose() => Array.ForEach(DatasetIds, Remove);

    /// <summary>Uploads and rankings need the same disk, so the cache never takes more than it leaves free.</summary>
    private bool TryMakeRoom(Guid dataset, int bytes)
    {
        bool Fits()
        {
            var taken = datasets.Values.Sum(held => held.File.Length) + bytes;
            return taken <= limits.DiskCacheBytes && taken <= new DriveInfo(Path.GetTempPath()).AvailableFreeSpace;
        }

        while (!Fits())
        {
            if (datasets.Where(other => other.Key != dataset).ToList() is not [_, ..] others)
            {
                return false;
            }

            Remove(others.MinBy(other => other.Value.LastUse).Key);
        }

        return true;
    }

    private void Drop(Guid dataset, string cause)
    {
        Remove(dataset);
        LogDropped(dataset, cause);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The blocks of dataset {Dataset} on this disk were dropped, and will be read from the database: {Cause}"
    )]
    private partial void LogDropped(Guid dataset, string cause);

    private sealed class Held
    {
        public TempFile File { get; } = new();

        public Dictionary<int, Piece> Pieces { get; } = [];

        public long LastUse { get; set; }
    }
}
