using System.Globalization;

namespace RobustScreening.Support;

/// <summary>A table of any size that is never in memory. The response <c>y</c> follows <c>g0</c>, <c>g1</c> and the exposure <c>z</c>; the rest is noise.</summary>
internal sealed record SimulatedTable(int Samples, int Features, int Decimals = 3, int Seed = 1)
{
    /// <summary>A GMT file with one set of its features.</summary>
    public static byte[] FirstFeatures => "first\t\tg0\tg1\tg2\n"u8.ToArray();

    public byte[] Bytes
    {
        get
        {
            using var memory = new MemoryStream();
            Write(memory, isTurned: false);
            return memory.ToArray();
        }
    }

    public void Write(Stream stream, bool isTurned)
    {
        using var writer = new StreamWriter(stream, Encoding.ASCII, 1 << 20, leaveOpen: true);
        string Name(bool isSample, int k) =>
            isSample
                ? $"s{k}"
                : k switch
                {
                    0 => "y",
                    1 => "z",
                    _ => $"g{k - 2}",
                };
        var (rows, columns) = isTurned ? (Features + 2, Samples) : (Samples, Features + 2);
        var (scale, format) = (Math.Pow(10, Decimals), $"D{Decimals + 1}");
        Span<char> digits = stackalloc char[32];
        writer.Write($"id,{string.Join(',', Enumerable.Range(0, columns).Select(k => Name(isTurned, k)))}\n");
        for (var row = 0; row < rows; row++)
        {
            writer.Write(Name(!isTurned, row));
            for (var column = 0; column < columns; column++)
            {
                var value = (long)(scale * (isTurned ? Cell(column, row) : Cell(row, column)));
                Math.Abs(value).TryFormat(digits, out var length, format, CultureInfo.InvariantCulture);
                writer.Write(value < 0 ? ",-" : ",");
                writer.Write(digits[..(length - Decimals)]);
                writer.Write('.');
                writer.Write(digits[(length - Decimals)..length]);
            }

            writer.Write('\n');
        }
    }

    private double Cell(int sample, int column) =>
        Noise(sample, column) + (column == 0 ? Noise(sample, 1) + Noise(sample, 2) + Noise(sample, 3) : 0);

    // A logistic variate from a hash of the cell's place, so that both layouts hold the same numbers.
    private double Noise(int sample, int column)
    {
        var bits = (((ulong)sample << 32) + (ulong)column + ((ulong)Seed << 56) + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
        bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
        var uniform = (((bits ^ (bits >> 32)) >> 11) + 0.5) / (1L << 53);
        return Math.Log(uniform / (1 - uniform));
    }
}
