using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace RobustScreening.Infrastructure.Database;

/// <summary>Rows in the binary form of PostgreSQL's COPY. Unlike Npgsql's own writer, it tells their size, and takes no call of the driver for each name.</summary>
internal sealed class CopyRows
{
    private const int TextOid = 25;

    private readonly ArrayBufferWriter<byte> bytes = new();

    public static ReadOnlyMemory<byte> Header { get; } = (byte[])[.. "PGCOPY\n"u8, 0xFF, .. "\r\n\0"u8, .. new byte[8]];

    public static ReadOnlyMemory<byte> Trailer { get; } = (byte[])[0xFF, 0xFF];

    public ReadOnlyMemory<byte> Written => bytes.WrittenMemory;

    public void Clear() => bytes.ResetWrittenCount();

    public void StartRow(byte columns) => bytes.Write<byte>([0, columns]);

    public void Add(Guid id) => Add(id.ToByteArray(bigEndian: true));

    public void Add(int number)
    {
        Put(sizeof(int));
        Put(number);
    }

    public void Add(ReadOnlySpan<byte> value)
    {
        Put(value.Length);
        bytes.Write(value);
    }

    public void Add(string text)
    {
        var room = bytes.GetSpan(sizeof(int) + Encoding.UTF8.GetMaxByteCount(text.Length));
        var length = Encoding.UTF8.GetBytes(text, room[sizeof(int)..]);
        BinaryPrimitives.WriteInt32BigEndian(room, length);
        bytes.Advance(sizeof(int) + length);
    }

    public void Add(string[]? texts)
    {
        if (texts is null)
        {
            Put(-1);
            return;
        }

        // One dimension, no nulls, the type, the count, and the first index.
        int[] head = [1, 0, TextOid, texts.Length, 1];
        Add(_ =>
        {
            Array.ForEach(head, Put);
            Array.ForEach(texts, Add);
        });
    }

    public void Add(Action<IBufferWriter<byte>> write)
    {
        Put(0);
        var start = bytes.WrittenCount;
        write(bytes);

        // The length comes first, but is known only now.
        BinaryPrimitives.WriteInt32BigEndian(
            MemoryMarshal.AsMemory(bytes.WrittenMemory).Span[(start - sizeof(int))..],
            bytes.WrittenCount - start
        );
    }

    private void Put(int number)
    {
        BinaryPrimitives.WriteInt32BigEndian(bytes.GetSpan(sizeof(int)), number);
        bytes.Advance(sizeof(int));
    }
}
