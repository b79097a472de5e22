using System.Runtime.InteropServices;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Matrices;
using RobustScreening.Infrastructure.Files.Tables;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>Reads files of one kind, one after another, into a matrix.</summary>
internal sealed class SampleFileReader
{
    private readonly SampleFileKind kind;
    private readonly ReadContext context;
    private readonly FeatureUnion union;
    private readonly Overlap overlap;
    private readonly SampleSpool spool;
    private readonly double absent;
    private readonly byte[] buffer = new byte[Rows.UsualBuffer];
    private readonly List<double> values = [];
    private readonly OrderedDictionary<string, List<string>> annotations;
    private readonly Dictionary<string, string> contents = [];
    private (Member File, string Column)? layer;
    private (Member File, bool HasCounters, string Same)? first;

    public SampleFileReader(SampleFile example, ReadContext context)
    {
        kind = example.Kind;
        this.context = context;
        absent = kind.OmitsZeros ? 0 : double.NaN;
        union = new FeatureUnion(context);
        overlap = new Overlap(union);
        spool = new SampleSpool(absent, context);
        var described = kind == SampleFileKind.Plain ? example.Header[1..^1] : kind.Annotations.Intersect(example.Header);
        annotations = new(described.Select(name => KeyValuePair.Create(name, new List<string>())));
    }

    public string Format => kind == SampleFileKind.Plain && first?.HasCounters == true ? "htseq" : kind.Format;

    public string Producer => Format == "htseq" ? "HTSeq" : kind.Name;

    public void Add(SampleFile file)
    {
        var known = union.Names.Count;
        var (features, hasCounters, same) = file.Member.Naming(() => Read(file, ColumnOfValues(file)));
        first ??= (file.Member, hasCounters, same);
        RefuseMixed(file.Member, hasCounters, same);
        if (!kind.OmitsZeros)
        {
            overlap.Add(file.Member.Name, features, known);
        }

        var cells = CollectionsMarshal.AsSpan(values);
        spool.Add(cells);
        var content = Convert.ToHexString(System.IO.Hashing.XxHash128.Hash(MemoryMarshal.AsBytes(cells)));
        if (!contents.TryAdd(content, file.Member.Name) && cells.ContainsAnyExcept(0))
        {
            context.Warn(
                "identical-samples",
                $"{Quote(contents[content])} and {Quote(file.Member.Name)} hold the same values, so one may be a copy of the other. Both count as samples."
            );
        }
    }

    public SampleTable Finish(string[] ids)
    {
        MatrixFormats.CheckShape(ids.Length, union.Names.Count, context);
        overlap.WarnOfGaps(context);
        return new SampleTable(ids.Length, ids, union.Names, spool.Blocks(union.Names.Count))
        {
            Annotations = [.. annotations.Select(known => new Annotation(known.Key, known.Value))],
        };
    }

    private int ColumnOfValues(SampleFile file)
    {
        if (kind.Layers.Length == 0)
        {
            return file.Header.Length - 1;
        }

        var strand = kind == SampleFileKind.Star && context.Options.Layer is null ? Strands.Tell(file, layer, context, buffer) : null;
        string[] offered = [.. kind.Layers.Intersect(file.Header)];
        layer ??= (file.Member, Layers.Choose(offered, strand ?? offered[0], context));
        return Array.IndexOf(file.Header, layer.Value.Column) is >= 0 and var column
            ? column
            : throw RefusalException.Invalid(
                "choose-layer",
                $"It lacks the column {Quote(layer.Value.Column)}, which was read from {Quote(layer.Value.File.Name)}.",
                Layers.Remedies(offered)
            );
    }

    private (int Features, bool HasCounters, string Same) Read(SampleFile file, int column)
    {
        var options = context.Options;
        var parser = new CellParser(options.Decimal ?? (file.Delimiter == ';' ? ',' : '.'), [.. options.Missing, .. options.MatrixMissing])
        {
            Context = context,
        };
        var sameColumn = Array.IndexOf(file.Header, kind.SameInAll);
        using var row = new DelimitedRows(file.Open(), file.Delimiter, context, buffer);
        CollectionsMarshal.AsSpan(values).Fill(absent);
        union.StartFile();
        var (features, hasCounters, same) = (0, false, "");
        while (row.Read())
        {
            if (row.Line <= file.LinesBefore || (row.Count <= 2 && row.Filled(most: 1) == 0))
            {
                continue;
            }

            if (!union.TryNext(row[0], out var place))
            {
                var name = row.Text(0);
                hasCounters |= ColumnNames.IsCounter(name) && kind == SampleFileKind.Plain;
                if (row.IsComment || IsLeftOut(name))
                {
                    continue;
                }

                place = Place(name, row, file.Header);
            }

            values[place] =
                row.Count > column && (kind != SampleFileKind.Plain || row.Count == file.Header.Length)
                    ? Value(row, column, parser)
                    : throw Ragged(row, file);
            same = sameColumn >= 0 && same == "" ? row.Text(sameColumn) : same;
            features++;
        }

        return features > 0 || kind.OmitsZeros ? (features, hasCounters, same) : throw FileRefusals.NoTable("It has no features.");
    }

    private bool IsLeftOut(string name)
    {
        if (context.Options.Skip.Contains(name))
        {
            context.Used.Note("skip", name);
            return true;
        }

        return (ColumnNames.IsCounter(name) || ColumnNames.IsSummary(name))
            && NonData.LeavesOut("Left out as counters or sums, which are no features", name, context);
    }

    private int Place(string name, Rows row, string[] header)
    {
        var place = union.PlaceOf(name);
        if (place == values.Count)
        {
            values.Add(absent);
            foreach (var (heading, texts) in annotations)
            {
                texts.Add(Array.IndexOf(header, heading) is >= 0 and var column ? context.Keep(row.Text(column)) : "");
            }
        }

        return place;
    }

    private double Value(Rows row, int column, CellParser parser) =>
        parser.Parse(row, column, out var value) != CellKind.Text
            ? value
            : throw RefusalException.Invalid(
                "text-in-numbers",
                $"Line {row.Line} holds {Quote(row.Text(column))} where a number belongs. If that means a missing value, name it in the option 'missing'; for decimal commas, set 'decimal'.",
                Remedy.Set($"Read {Quote(row.Text(column))} as missing.", "missing", [.. context.Options.Missing, row.Text(column)])
            );

    private static RefusalException Ragged(Rows row, SampleFile file) =>
        RefusalException.Invalid(
            "damaged-file",
            $"Line {row.Line} has {Count(row.Count, "cell")}, and should have {file.Header.Length}. The file may be cut off; copy it again."
        );

    private void RefuseMixed(Member file, bool hasCounters, string same)
    {
        var (earlier, hadCounters, was) = first!.Value;
        if (hasCounters != hadCounters)
        {
            var (with, without) = hasCounters ? (file, earlier) : (earlier, file);
            throw RefusalException.Invalid(
                "mixed-producers",
                $"{Quote(with.Name)} ends in HTSeq's counters, and {Quote(without.Name)} does not: it is cut off, or from another program. Send whole files of one kind."
            );
        }

        if (same != was && same != "" && was != "")
        {
            throw RefusalException.Invalid(
                "mixed-producers",
                $"{Quote(earlier.Name)} has the {kind.SameInAll} {Quote(was)}, and {Quote(file.Name)} has {Quote(same)}. Send the files of one level."
            );
        }
    }
}
