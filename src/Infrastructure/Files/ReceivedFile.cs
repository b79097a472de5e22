using System.Buffers;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using RobustScreening.Domain;

namespace RobustScreening.Infrastructure.Files;

/// <summary>An upload, on disk. Readers go back over a file's start, and a sample sheet may arrive after its table.</summary>
internal sealed record ReceivedFile(TempFile Bytes, string Sha256) : IDisposable
{
    /// <summary>What its sender called it.</summary>
    public string Name { get; init; } = "";

    public static Task<ReceivedFile> FromAsync(Stream body, Limits limits, CancellationToken cancellation) =>
        FromAsync(PiecesAsync(body, limits, cancellation));

    public static async Task<ReceivedFile> FromAsync(IAsyncEnumerable<ReadOnlyMemory<byte>> pieces)
    {
        var file = new TempFile();
        try
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            await foreach (var piece in pieces)
            {
                var hashing = Task.Run(() => hash.AppendData(piece.Span));
                try
                {
                    file.Append(piece.Span);
                }
                finally
                {
                    await hashing;
                }
            }

            return new ReceivedFile(file, Convert.ToHexStringLower(hash.GetHashAndReset()));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Dispose() => Bytes.Dispose();

    private static async IAsyncEnumerable<ReadOnlyMemory<byte>> PiecesAsync(
        Stream body,
        Limits limits,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        // The next piece is read into one half while the caller has the other.
        const int Piece = 1 << 20;
        using var room = MemoryPool<byte>.Shared.Rent(2 * Piece);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task<int> ReadAsync(int half) =>
            body.ReadAtLeastAsync(room.Memory.Slice(half * Piece, Piece), Piece, throwOnEndOfStream: false, ended.Token).AsTask();

        var next = ReadAsync(0);
        var length = 0L;
        try
        {
            for (var half = 0; await next is > 0 and var count; half = 1 - half)
            {
                length += count;
                var other = 1 - half;
                next = count < Piece ? Task.FromResult(0) : Task.Run(() => ReadAsync(other), CancellationToken.None);
                yield return length <= limits.FileBytes ? room.Memory.Slice(half * Piece, count) : throw FileRefusals.TooManyBytes(limits);
            }
        }
        finally
        {
            await ended.CancelAsync();
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
