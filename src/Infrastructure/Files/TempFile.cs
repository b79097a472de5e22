using Microsoft.Win32.SafeHandles;

namespace RobustScreening.Infrastructure.Files;

/// <summary>Scratch space that the system takes back when the process ends, however it ends.</summary>
internal sealed class TempFile : IDisposable
{
    private readonly FileStream stream;

    public TempFile()
    {
        var path = Path.Combine(Path.GetTempPath(), $"robust-screening-{Guid.NewGuid():N}.tmp");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = 0,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            stream = new FileStream(path, options);
        }
        else
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            stream = new FileStream(path, options);
            File.Delete(path);
        }

        Handle = stream.SafeFileHandle;
    }

    public long Length { get; private set; }

    private SafeFileHandle Handle { get; }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        RandomAccess.Write(Handle, bytes, Length);
        Length += bytes.Length;
    }

    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var count = RandomAccess.Read(Handle, bytes, offset);
            bytes = count > 0 ? bytes[count..] : throw new EndOfStreamException();
            offset += count;
        }
    }

    public static TempFile CopyOf(Stream stream, ReadContext context)
    {
        var copy = context.Own(new TempFile());
        var buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and var count)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            copy.Append(buffer.AsSpan(0, count));
        }

        return copy;
    }

    /// <summary>A stream from the start, with a position of its own.</summary>
    public Stream OpenRead() =>
        new FileStream(new SafeFileHandle(Handle.DangerousGetHandle(), ownsHandle: false), FileAccess.Read) { Position = 0 };

    /// <summary>A stretch of it, for a file that shares it with thousands.</summary>
    public Stream OpenRead(long start, long length) => new Stretch(this, start, start + length);

    /// <summary>The system takes a millisecond to free every few megabytes, which nobody need wait for.</summary>
    public void Dispose()
    {
        const long Large = 10_000_000;
        if (Length < Large)
        {
            stream.Dispose();
            return;
        }

        _ = Task.Run(stream.Dispose);
    }

    private sealed class Stretch(TempFile file, long position, long end) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            var count = (int)Math.Min(buffer.Length, end - position);
            file.Read(position, buffer[..count]);
            position += count;
            return count;
        }
    }
}
