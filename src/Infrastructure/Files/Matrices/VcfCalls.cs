using System.Buffers.Text;
using System.Text;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>Reads one ALT allele's value for each sample of a VCF's record, and counts the calls that needed a convention.</summary>
internal sealed class VcfCalls(int samples, bool readsDosages, ReadContext context)
{
    public const int FixedColumns = 9;

    private readonly CellParser parser = new('.', []);
    private readonly List<int> haploids = [];
    private bool areHaploidDosagesDoubled;
    private long withoutValues;
    private long fromCalls;
    private long haploidCalls;
    private long withoutReads;
    private long cut;
    private long firstCutLine;

    private readonly record struct Fields(int Call, int Dosage, int Depth, int AlleleDepths);

    public void Read(DelimitedRows row, int allele, int alleles, Span<double> values)
    {
        var keys = row.Text(8).Split(':');
        var fields = new Fields(keys.IndexOf("GT"), readsDosages ? keys.IndexOf("DS") : -1, keys.IndexOf("DP"), keys.IndexOf("AD"));
        values.Fill(double.NaN);
        if (fields is { Call: < 0, Dosage: < 0 })
        {
            withoutValues += allele == 1 ? 1 : 0;
            return;
        }

        haploids.Clear();
        for (var sample = 0; sample < samples; sample++)
        {
            values[sample] = Read(row, sample, fields, allele, alleles);
            if (values[sample] < 0)
            {
                throw FileRefusals.Inconsistent(
                    "VCF",
                    $"line {row.Line} has {Quote(row.Text(FixedColumns + sample))} where a sample's {(readsDosages ? "DS" : "GT")} belongs"
                );
            }
        }

        SettleHaploids(row, values);
    }

    public void Warn()
    {
        var options = context.Options;
        if (withoutValues > 0)
        {
            context.Warn(
                "records-without-values",
                $"{Count(withoutValues, "record")} have no {(readsDosages ? "DS or GT" : "GT")}, and so no values."
            );
        }

        if (fromCalls > 0)
        {
            context.Understand(
                $"{Count(fromCalls, "dosage")} were left out, as plink2 does where one equals its call, and the call was read."
            );
        }

        if (cut > 0)
        {
            context.Warn(
                "calls-cut",
                $"{Count(cut, "call")} are empty or cut short, the first on line {firstCutLine}, and were read as missing. The file may be cut off."
            );
        }

        if (haploidCalls > 0 && options.Haploid is null)
        {
            context.Warn(
                "haploid-calls",
                $"{Count(haploidCalls, "call")} have one allele, as those of males on X do, and count as 0 or 2 copies, as in PLINK 2. "
                    + "Counted as 0 or 1, such variants would differ between the sexes. Allow for sex in any case.",
                Remedy.Set("Count them as 0 or 1.", "haploid", "once")
            );
        }

        if (withoutReads > 0 && options.NoReads is null)
        {
            context.Warn(
                "calls-without-reads",
                $"{Count(withoutReads, "call")} rest on no reads, and were read as missing: some callers write 0/0 for those. If they were imputed, keep them.",
                Remedy.Set("Keep them.", "noReads", "keep")
            );
        }

        if (haploidCalls > 0)
        {
            context.Used.Note("haploid");
        }

        if (withoutReads > 0)
        {
            context.Used.Note("noReads");
        }
    }

    /// <summary>One of the parts of a text; empty where it has fewer.</summary>
    private static ReadOnlySpan<byte> Part(ReadOnlySpan<byte> text, char separator, int place)
    {
        for (; place > 0; place--)
        {
            text = text.IndexOf((byte)separator) is >= 0 and var at ? text[(at + 1)..] : [];
        }

        return place < 0 ? []
            : text.IndexOf((byte)separator) is >= 0 and var end ? text[..end]
            : text;
    }

    /// <returns>NaN where any allele is missing, and −1 where it is no call.</returns>
    private static double Copies(ReadOnlySpan<byte> call, int allele, int alleles)
    {
        var copies = call.IsEmpty ? double.NaN : 0;
        var number = -1;
        for (var at = 0; at <= call.Length; at++)
        {
            var letter = at < call.Length ? call[at] : (byte)'/';
            if (letter is (byte)'/' or (byte)'|')
            {
                copies += number == allele ? 1 : 0;
                number = -1;
            }
            else if (letter == '.')
            {
                copies = double.NaN;
            }
            else
            {
                number = (10 * Math.Max(0, number)) + letter - '0';
                if (!char.IsAsciiDigit((char)letter) || number > alleles)
                {
                    return -1;
                }
            }
        }

        return copies;
    }

    private static bool HasNoReads(ReadOnlySpan<byte> cell, Fields fields) =>
        fields.Depth >= 0
            ? Part(cell, ':', fields.Depth) is [(byte)'0']
            : Part(cell, ':', fields.AlleleDepths) is [_, ..] depths && !depths.ContainsAnyExcept((byte)'0', (byte)',');

    private double Read(DelimitedRows row, int sample, Fields fields, int allele, int alleles)
    {
        var cell = row[FixedColumns + sample];
        var call = fields.Call == 0 && cell.Length <= 3 && !cell.Contains((byte)':') ? cell : Part(cell, ':', fields.Call);
        if (cell is [] or [.., (byte)'/' or (byte)'|'])
        {
            return Cut(row);
        }

        if (call is [not (byte)'.', ..] && call is not [_, (byte)'/' or (byte)'|', ..] && !call.ContainsAny((byte)'/', (byte)'|'))
        {
            haploids.Add(sample);
        }

        if (readsDosages && Part(Part(cell, ':', fields.Dosage), ',', allele - 1) is not ([] or [(byte)'.']) and var dosage)
        {
            return Dosage(dosage);
        }

        var copies = Copies(call, allele, alleles);
        fromCalls += readsDosages && copies >= 0 ? 1 : 0;
        if (copies >= 0 && cell.Length > call.Length && HasNoReads(cell, fields))
        {
            withoutReads++;
            return context.Options.NoReads == NoReadsRule.Keep ? copies : double.NaN;
        }

        return copies;
    }

    private void SettleHaploids(DelimitedRows row, Span<double> values)
    {
        if (haploids.Count == 0)
        {
            return;
        }

        var chromosome = row.Text(0).ToUpperInvariant().Replace("CHR", "", StringComparison.Ordinal);
        var isSexChromosome = chromosome is "X" or "23" or "Z";
        if (haploids is [var last] && last == samples - 1 && last > 0 && !isSexChromosome && row[FixedColumns + last].Length == 1)
        {
            values[last] = Cut(row);
            return;
        }

        // A haploid organism, or chromosome, has nobody with two copies to be compared with.
        var calls = values.Length - values.Count(double.NaN);
        if (!isSexChromosome && haploids.Count >= calls)
        {
            return;
        }

        haploidCalls += haploids.Count;
        foreach (var sample in haploids)
        {
            areHaploidDosagesDoubled |= values[sample] > 1;
        }

        foreach (var sample in context.Options.Haploid == HaploidRule.Once ? [] : haploids)
        {
            var isDosage = readsDosages && row[FixedColumns + sample].Contains((byte)':');
            values[sample] *= isDosage && areHaploidDosagesDoubled ? 1 : 2;
        }
    }

    private double Cut(Rows row)
    {
        firstCutLine = cut++ == 0 ? row.Line : firstCutLine;
        return double.NaN;
    }

    private double Dosage(ReadOnlySpan<byte> text)
    {
        var isNumber = Utf8Parser.TryParse(text, out double dosage, out var used) && used == text.Length;
        return isNumber || parser.Parse(Encoding.UTF8.GetString(text), out dosage) == CellKind.Missing ? dosage : -1;
    }
}
