using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Matrices;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>Makes one matrix of several 10x sets, with the variable <c>sample</c>.</summary>
internal static class CellSets
{
    public const string Variable = "sample";

    /// <param name="Places">Each of its features' place among those of all sets.</param>
    private sealed record Spooled(int Cells, int[] Places, List<(int Features, long Start, int Length)> Blocks);

    /// <param name="mains">Each set's matrix.</param>
    public static Matrix Read(List<Member> mains, List<Member> others, ReadContext context)
    {
        var names = SampleNames.Of(mains);
        var union = new FeatureUnion(context);
        var overlap = new Overlap(union);
        var file = context.Own(new TempFile());
        var (sets, formats, used) = (new List<Spooled>(), new List<string>(), new List<Member>());
        var (ids, labels, symbols) = (new List<string>(), new List<string?>(), new List<string>());
        var annotations = new Dictionary<string, List<string>> { ["id"] = [], ["type"] = [] };
        foreach (var (main, sample) in mains.Zip(names.Ids))
        {
            // A set's buffers go before the next is read.
            using var own = new ReadContext(context.Options, context.Limits, context.Cancellation) { Used = context.Used };
            var lists = ListsOf(main, others);
            var matrix = main.Naming(() => MatrixFormats.Read(main, lists, own));
            var table = matrix.Format.StartsWith("10x", StringComparison.Ordinal) ? matrix.Table : throw Archives.Ambiguous(mains);
            own.Warnings.ForEach(warning => context.Warn(warning.Code, warning.Message, warning.Remedies ?? []));
            context.HasLayers |= own.HasLayers;
            formats.Add(matrix.Format);
            used.AddRange(lists.Except(matrix.Unused));

            var known = union.Names.Count;
            IReadOnlyList<string>? Texts(string name) => table.Annotations.FirstOrDefault(annotation => annotation.Name == name)?.Texts;
            union.StartFile();
            int[] places = [.. (Texts("id") ?? table.FeatureNames).Select(union.PlaceOf)];
            overlap.Add(main.Name, places.Length, known);
            foreach (var feature in Enumerable.Range(0, places.Length).Where(feature => places[feature] >= known))
            {
                symbols.Add(table.FeatureNames[feature]);
                annotations["id"].Add(Texts("id")?[feature] ?? "");
                annotations["type"].Add(Texts("type")?[feature] ?? "");
            }

            ids.AddRange(table.SampleIds!.Select(barcode => context.Keep($"{sample}_{barcode}")));
            labels.AddRange(Enumerable.Repeat(sample, table.Samples));
            MatrixFormats.CheckShape(ids.Count, union.Names.Count, context);
            sets.Add(new Spooled(table.Samples, places, [.. table.Blocks.Select(block => Spool(block, file))]));
        }

        overlap.WarnOfGaps(context);
        context.Understand(
            $"{mains.Count:N0} sets of 10x were joined. The variable '{Variable}' says which a cell is from, and its ID starts with that, as in {Quote(ids[0])}."
        );
        var whole = new SampleTable(ids.Count, ids, symbols, Join(sets, file, ids.Count, symbols.Count, context).Blocks())
        {
            Variables = [new Variable(Variable, null, [.. labels])],
            Annotations =
            [
                .. annotations
                    .Where(known => known.Value.Exists(text => text != ""))
                    .Select(known => new Annotation(known.Key, known.Value)),
            ],
            Library = Variable,
        };
        return new Matrix(formats[0], Layout.SamplesInColumns, whole) { Unused = [.. others.Except(used)], SampleFiles = mains.Count };
    }

    /// <summary>
    /// The lists that share the matrix's folder and prefix. GEO often has one list of features for all.
    /// </summary>
    private static List<Member> ListsOf(Member main, List<Member> others)
    {
        var at = main.Name.LastIndexOf("matrix", StringComparison.OrdinalIgnoreCase);
        var prefix = main.Name[..(at >= main.Name.Length - main.FileName.Length ? at : main.Name.Length - main.FileName.Length)];
        string[] words = ["barcodes", "features", "genes"];
        var own = others.FindAll(file => words.Any(word => file.Name.StartsWith(prefix + word, StringComparison.OrdinalIgnoreCase)));
        var features = others.FindAll(file => file.IsCalled("features") || file.IsCalled("genes"));
        return features is [var shared] ? [.. own.Union([shared])] : own;
    }

    private static (int, long, int) Spool(EncodedBlock block, TempFile file)
    {
        file.Append(block.Bytes.Span);
        return (block.Features, file.Length - block.Bytes.Length, block.Bytes.Length);
    }

    private static SparseMatrix Join(List<Spooled> sets, TempFile file, int cells, int features, ReadContext context)
    {
        var matrix = new SparseMatrix(cells, features, context);
        var offset = 0;
        foreach (var set in sets)
        {
            var (values, samples) = (new double[set.Cells], new int[set.Cells]);
            var reader = new SubsetReader(new SampleSubset(Sequence.Range(0, set.Cells), set.Cells));
            var feature = 0;
            foreach (var (count, start, length) in set.Blocks)
            {
                var bytes = new byte[length];
                file.Read(start, bytes);
                var block = new PackedBlock(bytes, feature, set.Cells);
                for (var end = feature + count; feature < end; feature++)
                {
                    var read = reader.Read(block, feature, values, samples);
                    for (var k = 0; k < read.Cells.Length; k++)
                    {
                        matrix.Add(set.Places[feature], offset + read.PositionOf(k), read.Cells[k]);
                    }
                }
            }

            foreach (
                var (lacking, cell) in Enumerable
                    .Range(0, features)
                    .Except(set.Places)
                    .SelectMany(_ => Enumerable.Range(offset, set.Cells), (lacking, cell) => (lacking, cell))
            )
            {
                matrix.Add(lacking, cell, double.NaN);
            }

            offset += set.Cells;
        }

        return matrix;
    }
}
