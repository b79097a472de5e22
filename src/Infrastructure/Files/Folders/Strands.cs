using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Cells;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>STAR counts a library three ways, and only the sums say which is right for its protocol.</summary>
internal static class Strands
{
    /// <param name="chosen">The column that the files before it called for.</param>
    public static string Tell(SampleFile file, (Member File, string Column)? chosen, ReadContext context, byte[] buffer)
    {
        using var row = new DelimitedRows(file.Open(), file.Delimiter, context, buffer);
        var parser = new CellParser('.', []);
        var (first, second) = (0.0, 0.0);
        while (row.Read())
        {
            if (
                row.Count == 4
                && !row[0].StartsWith("N_"u8)
                && parser.Parse(row, 2, out var forward) != CellKind.Text
                && parser.Parse(row, 3, out var reverse) != CellKind.Text
            )
            {
                (first, second) = (first + forward, second + reverse);
            }
        }

        var share = first / (first + second);
        var column = share switch
        {
            >= 0.8 => SampleFileKind.Strands[1],
            <= 0.2 => SampleFileKind.Strands[2],
            >= 0.4 and <= 0.6 => SampleFileKind.Strands[0],
            _ => null,
        };
        if (column is null || (chosen is { } earlier && earlier.Column != column))
        {
            var doubt = column is null
                ? "which does not say what its protocol was"
                : $"so it is {Words(column)}, while {Quote(chosen!.Value.File.Name)} is {Words(chosen.Value.Column)}";
            throw RefusalException.Invalid(
                "choose-layer",
                $"{100 * share:0}% of its stranded counts are on the first strand, {doubt}. Set 'layer' to {And(SampleFileKind.Strands).Replace(" and ", " or ", StringComparison.Ordinal)}.",
                SampleFileKind.Strands.Select(layer => Remedy.Set($"Read the libraries as {Words(layer)}.", "layer", layer))
            );
        }

        if (chosen is null)
        {
            context.Understand(
                $"STAR's columns show that the libraries are {Words(column)}: in {Quote(file.Member.Name)}, {100 * share:0}% of the stranded counts are on the first strand."
            );
        }

        return column;
    }

    private static string Words(string column) =>
        column switch
        {
            "stranded_first" => "forward-stranded",
            "stranded_second" => "reverse-stranded",
            _ => "unstranded",
        };
}
