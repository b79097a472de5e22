using System.Runtime.InteropServices;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>A matrix of doubles on disk, written line by line and read back along either axis.</summary>
internal sealed class MatrixFile(int width) : IDisposable
{
    // Turning this many lines at once fills whole cache lines of the output.
    private const int Tile = 16;

    private readonly TempFile file = new();
    private double[] pending = GC.AllocateUninitializedArray<double>(Math.Max(1, (1 << 17) / Math.Max(1, width)) * width);
    private double[] scratch = [];
    private double[]? spare;
    private Task writing = Task.CompletedTask;
    private int used;

    /// <summary>Room for the next line, which counts as written.</summary>
    public Span<double> NextLine()
    {
        if (used == pending.Length)
        {
            Flush();
        }

        used += width;
        return pending.AsSpan(used - width, width);
    }

    /// <summary>One vector for each of the lines, holding its chosen cells. Both lists ascend.</summary>
    public void ReadLines(ReadOnlySpan<int> lines, ReadOnlySpan<int> cells, Span<double> into)
    {
        var first = 0;
        while (first < lines.Length)
        {
            var count = Math.Min(pending.Length / width, lines[^1] - lines[first] + 1);
            var firstLine = lines[first];
            var chunk = Scratch(count * width);
            file.Read((long)firstLine * width * sizeof(double), MemoryMarshal.AsBytes(chunk.Span));
            for (; first < lines.Length && lines[first] < firstLine + count; first++)
            {
                Span<double> from = chunk.Span[((lines[first] - firstLine) * width)..],
                    to = into[(first * cells.Length)..];
                Pick(from, cells, to);
            }
        }
    }

    /// <summary>One vector for each of the cells, holding its value on the chosen lines. Both lists ascend.</summary>
    public void ReadAcross(ReadOnlySpan<int> cells, ReadOnlySpan<int> lines, Span<double> into)
    {
        int firstCell = cells[0],
            span = cells[^1] - firstCell + 1;
        var tile = Scratch(Tile * span).Span;
        for (var first = 0; first < lines.Length; first += Tile)
        {
            var count = Math.Min(Tile, lines.Length - first);
            for (var k = 0; k < count; k++)
            {
                file.Read(
                    (((long)lines[first + k] * width) + firstCell) * sizeof(double),
                    MemoryMarshal.AsBytes(tile.Slice(k * span, span))
                );
            }

            for (var j = 0; j < cells.Length; j++)
            {
                var to = into.Slice((j * lines.Length) + first, count);
                for (int k = 0, at = cells[j] - firstCell; k < to.Length; k++, at += span)
                {
                    to[k] = tile[at];
                }
            }
        }
    }

    public void Dispose()
    {
        writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        file.Dispose();
    }

    private static void Pick(ReadOnlySpan<double> line, ReadOnlySpan<int> cells, Span<double> into)
    {
        if (!cells.IsEmpty && cells[^1] - cells[0] == cells.Length - 1)
        {
            line.Slice(cells[0], cells.Length).CopyTo(into);
            return;
        }

        for (var i = 0; i < cells.Length; i++)
        {
            into[i] = line[cells[i]];
        }
    }

    private Memory<double> Scratch(int length)
    {
        FinishWriting();
        file.Append(MemoryMarshal.AsBytes(pending.AsSpan(0, used)));
        used = 0;
        scratch = scratch.Length < length ? new double[length] : scratch;
        return scratch.AsMemory(0, length);
    }

    /// <summary>Another thread writes the full buffer while this one fills the next.</summary>
    private void Flush()
    {
        FinishWriting();
        var full = pending;
        pending = spare ?? new double[full.Length];
        spare = full;
        used = 0;
        writing = Task.Run(() => file.Append(MemoryMarshal.AsBytes(full.AsSpan())));
    }

    private void FinishWriting() => writing.GetAwaiter().GetResult();
}
