using System.Buffers;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Files;

namespace RobustScreening.Infrastructure.Uploads;

/// <summary>Resumable uploads. They lie in the database, so any process can take the next piece.</summary>
internal sealed class UploadStore(AppDbContext db, Quotas quotas, Limits limits, TimeProvider time)
{
    private const int ChunkBytes = 1 << 22;

    private DateTime Expiry => time.Now().AddHours(limits.UploadHours);

    public async Task<ResumableUpload> CreateAsync(
        string workspace,
        long length,
        string? metadata,
        string? key,
        CancellationToken cancellation
    )
    {
        if (length > limits.FileBytes)
        {
            throw FileRefusals.TooManyBytes(limits);
        }

        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        await db.LockWorkspaceAsync(workspace, cancellation);
        var under = db.Uploads.AsNoTracking().Where(upload => upload.Workspace == workspace && key != null && upload.IdempotencyKey == key);
        await under.Where(upload => upload.ExpiresAt <= time.Now()).ExecuteDeleteAsync(cancellation);
        if (await under.SingleOrDefaultAsync(cancellation) is { } earlier)
        {
            return earlier.Length == length && earlier.Metadata == metadata
                ? earlier
                : throw RefusalException.Conflict(
                    "idempotency-key-reused",
                    $"This Idempotency-Key made the upload {earlier.Id} for another file. Use a new key."
                );
        }

        await quotas.CheckStorageAsync(workspace, length, cancellation);
        var made = db.Add(new ResumableUpload(Guid.CreateVersion7(), workspace, length, 0, metadata, key, Expiry)).Entity;
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return made;
    }

    public async Task<ResumableUpload> FindAsync(string workspace, Guid id, CancellationToken cancellation) =>
        await db
            .Uploads.AsNoTracking()
            .SingleOrDefaultAsync(upload => upload.Id == id && upload.Workspace == workspace && upload.ExpiresAt > time.Now(), cancellation)
        ?? throw RefusalException.NotFound("upload", id);

    /// <summary>Stores the body piece by piece. What came before a connection broke is kept.</summary>
    public async Task<ResumableUpload> AppendAsync(ResumableUpload upload, long offset, Stream body, CancellationToken cancellation)
    {
        if (offset != upload.Received)
        {
            throw WrongOffset(upload.Id);
        }

        var buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
        var filled = 0;
        try
        {
            while (await body.ReadAsync(buffer.AsMemory(filled..ChunkBytes), cancellation) is > 0 and var count)
            {
                filled += count;
                if (filled == ChunkBytes)
                {
                    filled = 0;
                    upload = await StoreAsync(upload, buffer.AsMemory(0, ChunkBytes));
                }
            }
        }
        finally
        {
            upload = filled > 0 ? await StoreAsync(upload, buffer.AsMemory(0, filled)) : upload;
            ArrayPool<byte>.Shared.Return(buffer);
        }

        return upload;
    }

    /// <summary>A finished upload, on disk.</summary>
    public async Task<ReceivedFile> OpenAsync(string workspace, Guid id, CancellationToken cancellation)
    {
        var upload = await FindAsync(workspace, id, cancellation);
        if (upload.Received < upload.Length)
        {
            throw RefusalException.Conflict(
                "upload-unfinished",
                $"The upload {id} has {upload.Received:N0} of its {upload.Length:N0} bytes. Send the rest first."
            );
        }

        var file = await ReceivedFile.FromAsync(ChunksAsync(upload, cancellation));
        return file with { Name = FileName(upload.Metadata) };
    }

    public Task DeleteAsync(Guid id, CancellationToken cancellation) =>
        db.Uploads.Where(upload => upload.Id == id).ExecuteDeleteAsync(cancellation);

    public Task DeleteExpiredAsync(CancellationToken cancellation) =>
        db.Database.ExecuteSqlAsync(
            $"DELETE FROM uploads WHERE id = ANY(ARRAY(SELECT id FROM uploads WHERE expires_at < now() FOR UPDATE SKIP LOCKED))",
            cancellation
        );

    private static RefusalException WrongOffset(Guid id) =>
        RefusalException.Conflict("wrong-offset", $"Upload-Offset is not where the upload {id} stands. Ask for that with HEAD.");

    private static string FileName(string? metadata)
    {
        var pairs = (metadata ?? "").Split(',', StringSplitOptions.TrimEntries).Select(pair => pair.Split(' '));
        return pairs.FirstOrDefault(pair => pair is ["filename" or "name", _]) is [_, var encoded] && Base64.IsValid(encoded)
            ? Encoding.UTF8.GetString(Convert.FromBase64String(encoded))
            : "";
    }

    private async Task<ResumableUpload> StoreAsync(ResumableUpload upload, ReadOnlyMemory<byte> bytes)
    {
        var next = upload with { Received = upload.Received + bytes.Length, ExpiresAt = Expiry };
        if (next.Received > upload.Length)
        {
            throw RefusalException.TooLarge("upload-too-long", $"The bytes go past the upload's length of {upload.Length:N0}.");
        }

        var stored = await db.Database.ExecuteSqlAsync(
            $"""
            WITH moved AS (UPDATE uploads SET received = {next.Received}, expires_at = {next.ExpiresAt} WHERE id = {upload.Id} AND received = {upload.Received} RETURNING id)
            INSERT INTO upload_chunks (upload_id, start, bytes) SELECT id, {upload.Received}, {bytes.ToArray()} FROM moved
            """
        );
        return stored == 1 ? next : throw WrongOffset(upload.Id);
    }

    private async IAsyncEnumerable<ReadOnlyMemory<byte>> ChunksAsync(
        ResumableUpload upload,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var start = 0L;
        while (start < upload.Length)
        {
            var chunks = db.UploadChunks.Where(chunk => chunk.UploadId == upload.Id && chunk.Start == start);
            var bytes = await chunks.Select(chunk => chunk.Bytes).SingleOrDefaultAsync(cancellation)
                ?? throw RefusalException.NotFound("upload", upload.Id);
            start += bytes.Length;
            yield return bytes;
        }
    }
}
