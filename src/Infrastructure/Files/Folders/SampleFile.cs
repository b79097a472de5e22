using System.Text;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using RobustScreening.Infrastructure.Files.Tables;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>A file that holds one sample, as its first lines show it.</summary>
/// <param name="Header">Its columns' names; made up where it has none.</param>
/// <param name="LinesBefore">The lines above its first feature.</param>
internal sealed record SampleFile(Member Member, Func<Stream> Open, SampleFileKind Kind, char Delimiter, string[] Header, int LinesBefore)
{
    private const int MostPlainColumns = 4;

    /// <summary>The names in its first rows.</summary>
    public string[] FirstNames { get; private init; } = [];

    /// <returns>Null for any other file.</returns>
    public static SampleFile? TryOpen(Member member, ReadContext context)
    {
        Content content;
        try
        {
            content = Content.Of(member.Open, context);
        }
        catch (RefusalException refusal) when (refusal.Code is "unsupported-format" or "no-table")
        {
            return null;
        }

        var head = content.Kind == ContentKind.Text ? Encoding.UTF8.GetString(Content.Head(content.Open)) : "";
        var lines = head.ReplaceLineEndings("\n").Split('\n');
        lines = head.Length >= 4000 ? lines[..^1] : lines;
        var body = Array.FindIndex(lines, line => line.Trim() != "" && !line.StartsWith('#'));
        if (lines.LastOrDefault(line => line.Trim() != "") is not { } sample)
        {
            return null;
        }

        var delimiter = context.Options.Delimiter ?? "\t;,".FirstOrDefault(sample.Contains, ' ');
        var split = delimiter == ' ' ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None;
        string[][] rows = [.. lines.Select(line => Cells(line.TrimEnd(' '), delimiter, split))];
        var file = new SampleFile(member, content.Open, SampleFileKind.Plain, delimiter, [], Math.Max(body, 0));
        return file.WithHeader(rows[..(body < 0 ? rows.Length : body + 1)])
            ?? (body < 0 ? null : file.WithoutHeader([.. rows[body..].Where(row => row is not ([] or [""]))], lines[0], context));
    }

    /// <summary>A delimiter within quotes belongs to its cell.</summary>
    private static string[] Cells(string line, char delimiter, StringSplitOptions split)
    {
        var masked = string.Concat(line.Split('"').Select((piece, place) => place % 2 == 0 ? piece : piece.Replace(delimiter, '_')));
        return masked.Split(delimiter, split | StringSplitOptions.TrimEntries);
    }

    private SampleFile? WithHeader(string[][] top)
    {
        foreach (var (line, header) in top.Index())
        {
            if (
                SampleFileKind.WithHeaders.FirstOrDefault(kind =>
                    header.FirstOrDefault() == kind.Signs[0] && kind.Signs.All(header.Contains)
                ) is
                { } kind
            )
            {
                // A featureCounts table with several samples is a matrix.
                var isMatrix =
                    kind == SampleFileKind.FeatureCounts
                    && header[kind.Signs.Length..].Count(name => !name.StartsWith("gene_", StringComparison.Ordinal)) != 1;
                return isMatrix ? null : this with { Kind = kind, Header = header, LinesBefore = line + 1 };
            }
        }

        return null;
    }

    private SampleFile? WithoutHeader(string[][] rows, string firstLine, ReadContext context)
    {
        if (rows[0] is ["N_unmapped", _, _, _])
        {
            return this with { Kind = SampleFileKind.Star, Header = ["gene", .. SampleFileKind.Strands] };
        }

        var parser = new CellParser(null, [.. context.Options.Missing, .. context.Options.MatrixMissing]);
        bool IsText(string cell) => parser.Parse(cell, out _) == CellKind.Text;
        var width = rows[^1].Length;
        var hasHeader = rows[0].Length < width || rows[0][0] == "" || IsText(rows[0][^1]) || ColumnNames.IsFeatureName(rows[0][0]);
        var body = rows[(hasHeader ? 1 : 0)..];

        // HTSeq can put a gene's other names between its ID and its count.
        var fitting = body.Count(row => row.Length == width && !IsText(row[^1]) && row[1..^1].All(cell => cell == "" || IsText(cell)));
        if (width is < 2 or > MostPlainColumns || 2 * fitting <= body.Length || (hasHeader && width > 2))
        {
            return null;
        }

        return
            firstLine.StartsWith("#SampleID", StringComparison.Ordinal)
            && body.Any(row => row[0].StartsWith("k__", StringComparison.Ordinal))
            ? this with
            {
                Kind = SampleFileKind.MetaPhlAn,
                Header = ["clade", "relative_abundance"],
            }
            : this with
            {
                Header = ["feature", .. Enumerable.Range(1, width - 2).Select(place => place == 1 ? "name" : $"name {place}"), "value"],
                LinesBefore = LinesBefore + (hasHeader ? 1 : 0),
                FirstNames = [.. body.Select(row => row[0])],
            };
    }
}
