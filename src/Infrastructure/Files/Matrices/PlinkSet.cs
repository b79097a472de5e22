using System.Globalization;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Producers;
using RobustScreening.Infrastructure.Files.Samples;
using RobustScreening.Infrastructure.Files.Sheets;
using RobustScreening.Infrastructure.Files.Tables;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>PLINK's .bed, .bim and .fam. A block holds genotypes just as the .bed does, so they are only copied.</summary>
internal static class PlinkSet
{
    public const string Format = "plink-bed";

    private const int HeaderLength = 3;
    private const int Columns = 6;

    public static Matrix Read(Member bed, List<Member> others, ReadContext context)
    {
        if (bed.Head[2] == 0)
        {
            throw Signatures.Unsupported("a .bed file in the old order, by individual", "Convert it with plink --make-bed.");
        }

        var (bim, fam) = FindLists(others, context);
        var people = Lines(fam, ".fam", context).Take(context.Limits.Samples + 1).Select(row => row.Texts()).ToList();
        var names = new SpooledTexts(context);
        string[] headings = ["chromosome", "position", "counted", "other"];
        var annotations = Array.ConvertAll(headings, _ => new SpooledTexts(context));
        foreach (var row in Lines(bim, ".bim", context))
        {
            MatrixFormats.CheckShape(people.Count, names.Count + 1, context);
            names.Add(row.Text(1) is not "." and var id ? id : $"{row.Text(0)}:{row.Text(3)}:{row.Text(5)}:{row.Text(4)}");
            for (var k = 0; k < annotations.Length; k++)
            {
                annotations[k].Add(row.Text(k == 0 ? 0 : k + 2));
            }
        }

        MatrixFormats.CheckShape(people.Count, names.Count, context);
        var stream = context.Own(Content.Seekable(bed.Open, context)());
        var expected = HeaderLength + ((long)names.Count * GenotypeCodec.BytesPerFeature(people.Count));
        if (stream.Length != expected)
        {
            throw FileRefusals.Inconsistent(
                "PLINK",
                $"{Count(names.Count, "variant")} of {people.Count:N0} people take {expected:N0} bytes, and the .bed has {stream.Length:N0}"
            );
        }

        RefuseUnlistedPeople(stream, people.Count, names.Count);
        context.Understand("A value is the copies of the allele in the .bim's fifth column, which the annotation 'counted' names.");
        var family = new RowSource(Format, () => new ListedRows([], context), context).Table([.. PlinkCodes.FamilyColumns], 0);
        family.IsPlink = true;
        var table = new SampleTable(
            people.Count,
            FamilyIds.Qualify(people.ConvertAll(person => person[0]), people.ConvertAll(person => person[1]), context),
            names,
            Blocks(stream, people.Count, names.Count)
        )
        {
            Variables = [.. family.Header.Select((name, column) => family.ToVariable(name, people.Select(person => person[column])))],
            Annotations = [.. headings.Zip(annotations, (name, texts) => new Annotation(name, texts))],
        };
        return new Matrix(Format, Layout.SamplesInColumns, table) { Unused = [.. others.Except([bim, fam])] };
    }

    public static void WarnOfShortList(int people, int onlyInSheet, ReadContext context) =>
        context.Warn(
            "fam-shorter-than-sheet",
            $"The .fam has {people:N0} people, and the sample sheet {onlyInSheet:N0} more. If PLINK left those out, all is well. "
                + "If their lines were removed from the .fam by hand, the calls after them belong to other people."
        );

    /// <summary>Four people share a byte, so a .fam that has lost up to three lines still fits the .bed's size. Their calls are then where only padding belongs.</summary>
    private static void RefuseUnlistedPeople(Stream bed, int people, int variants)
    {
        const int MostVariants = 2_000;
        var size = GenotypeCodec.BytesPerFeature(people);
        var paddings = new HashSet<int>();
        for (var variant = 0; people % 4 != 0 && variant < Math.Min(variants, MostVariants); variant++)
        {
            bed.Position = HeaderLength + ((variant + 1L) * size) - 1;
            paddings.Add(bed.ReadByte() >> (2 * (people % 4)));
        }

        if (paddings.Count > 1)
        {
            throw FileRefusals.Inconsistent(
                "PLINK",
                $"the .bed has calls of more people than the {people:N0} in the .fam, so nothing says whose calls are whose"
            );
        }
    }

    private static IEnumerable<EncodedBlock> Blocks(Stream bed, int people, int variants)
    {
        var size = GenotypeCodec.BytesPerFeature(people);
        var perBlock = Math.Clamp(PackedBlock.UsualBytes / size, 1, DenseBlocks.MostFeatures);
        var block = new byte[CellCodec.HeaderLength + (perBlock * size)];
        GenotypeCodec.WriteHeader(block);
        bed.Position = HeaderLength;
        for (var first = 0; first < variants; first += perBlock)
        {
            var count = Math.Min(perBlock, variants - first);
            bed.ReadExactly(block, CellCodec.HeaderLength, count * size);
            yield return new EncodedBlock(count, block.AsMemory(0, CellCodec.HeaderLength + (count * size)));
        }
    }

    /// <summary>By their names or, where those say nothing, by the .bim's alleles where the .fam has codes of sex.</summary>
    private static (Member Bim, Member Fam) FindLists(List<Member> others, ReadContext context)
    {
        if ((others.FindAll(file => file.IsCalled(".bim")), others.FindAll(file => file.IsCalled(".fam"))) is ([var bim], [var fam]))
        {
            return (bim, fam);
        }

        bool HasAlleles(Member file) => Lines(file, "PLINK", context).Take(100).Any(row => row.Text(4) is not "NA" and [>= 'A', ..]);
        return others.Count == 2 && others.ToLookup(HasAlleles) is { Count: 2 } kinds
            ? (kinds[true].Single(), kinds[false].Single())
            : throw RefusalException.Invalid(
                "missing-file",
                "A .bed file has no names. Send it with its .bim and .fam, each as a part 'file', or all in one zip."
            );
    }

    /// <summary>Neither list should have one. Read as a person, it would shift every call by one.</summary>
    private static bool IsHeader(Rows row)
    {
        static bool IsWord(string cell) => cell is not ("NA" or "." or "") && !double.TryParse(cell, CultureInfo.InvariantCulture, out _);
        var isNamed = row.Text(1).ToUpperInvariant() is "IID" or "ID" or "SNP" or "V2" or "X2";
        return row.Count == Columns
            && IsWord(row.Text(2))
            && IsWord(row.Text(3))
            && (
                isNamed
                || (
                    row.Text(4).Length > 1
                    && IsWord(row.Text(4))
                    && IsWord(row.Text(5))
                    && row.Text(4).ToUpperInvariant() is not ("MALE" or "FEMALE")
                )
            );
    }

    private static IEnumerable<Rows> Lines(Member file, string kind, ReadContext context)
    {
        using var row = new DelimitedRows(Content.Of(file.Open, context).Open(), ' ', context);
        while (row.Read())
        {
            if (row.Line == 1 && IsHeader(row))
            {
                context.Skip($"the header line of the {kind}");
            }
            else if (row.Filled(most: 1) > 0)
            {
                yield return row.Count == Columns
                    ? row
                    : throw FileRefusals.Inconsistent(kind, $"line {row.Line} has {Count(row.Count, "cell")}, and not {Columns}");
            }
        }
    }
}
