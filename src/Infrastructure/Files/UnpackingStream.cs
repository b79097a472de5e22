using System.IO.Hashing;
using RobustScreening.Domain;

namespace RobustScreening.Infrastructure.Files;

/// <summary>Watches a decompression: for damage, for size, and for the checksum that .NET's zip reader does not check.</summary>
internal sealed class UnpackingStream(Stream inner, string format, Limits limits, uint? expectedCrc = null) : ForwardStream
{
    private readonly Crc32 crc = new();
    private long unpacked;

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            // A cut-off gzip stream throws only under System.IO.Compression.UseStrictValidation, set in Directory.Build.props.
            count = inner.Read(buffer);
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw FileRefusals.Damaged(format);
        }

        if (expectedCrc is not null)
        {
            crc.Append(buffer[..count]);
            if (count == 0 && !buffer.IsEmpty && crc.GetCurrentHashAsUInt32() != expectedCrc)
            {
                throw FileRefusals.Damaged(format);
            }
        }

        return (unpacked += count) > limits.FileBytes ? throw FileRefusals.TooManyBytes(limits) : count;
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
