using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Cells;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>A table's rows of data, each as wide as the header. Blank lines, comments, totals and notes below it are left out.</summary>
internal sealed class BodyRows(RowTable table, long headerLine)
{
    public IEnumerable<Rows> Read(Func<Rows> open)
    {
        using var row = open();
        var hasData = false;
        var isAfterBlank = false;
        var note = (RefusalException?)null;
        while (row.Read())
        {
            if (row.Line <= headerLine)
            {
                continue;
            }

            var filled = row.Filled(most: 2);
            if (filled == 0 || (filled == 1 && row[0] is [0x1A]))
            {
                isAfterBlank = hasData;
            }
            else if (table.EndMarker is not null && row.IsComment && row.Text(0) == table.EndMarker)
            {
                // An archive's checksum comes at its very end.
                while (row.Read()) { }

                yield break;
            }
            else if (IsTaken(row))
            {
                continue;
            }
            else if (
                hasData
                && table.PromisedRows is null
                && row[0].Length < 16
                && ColumnNames.IsSummary(row.Text(0))
                && !table.Context.Keeps(row.Text(0))
                && !table.Context.Options.Text.Contains(table.Header[0])
            )
            {
                table.Context.Warn(
                    "summary-row",
                    $"{table.RowWord} {row.Line} is called {Wording.Quote(row.Text(0))}, "
                        + "so it was taken to sum up the others and left out. If it is data, name it in the option 'keep'.",
                    Remedy.Set("Keep it as data.", "keep", table.Context.Options.Keep.Append(row.Text(0)))
                );
            }
            else if (IsRemark(row, filled, isAfterBlank))
            {
                table.Context.Skip($"{table.RowWord.ToLowerInvariant()} {row.Line}: {Wording.Quote(row.FirstText())}");
                note ??= row.IsComment || row.Count >= table.Header.Length ? null : WrongWidth(row);
            }
            else
            {
                // What looked like a note below the table was a broken row within it.
                var complaint = note ?? (HasRightWidth(row) ? null : WrongWidth(row));
                hasData = true;
                isAfterBlank = false;
                yield return complaint is null ? row : throw complaint;
            }
        }

        if (table.EndMarker is not null)
        {
            throw RefusalException.Invalid(
                "damaged-file",
                $"The file is cut off: the line {table.EndMarker} is missing. Download it again."
            );
        }
    }

    private bool IsTaken(Rows row)
    {
        if (table.Context.Options.Skip is [_, ..] skip && skip.Contains($"#{row.Line}"))
        {
            table.Context.Used.Note("skip", $"#{row.Line}");
            return NonData.LeavesOut(NonData.Skipped, $"{table.RowWord.ToLowerInvariant()} {row.Line}", table.Context);
        }

        foreach (var takes in table.RowRules)
        {
            if (takes(row))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsRemark(Rows row, int filled, bool isAfterBlank)
    {
        if (row.IsComment)
        {
            return row.Count < table.Header.Length
                || filled == 1
                || row.Text(0) == "#q2:types"
                || (row.Count > table.Header.Length && !HasRightWidth(row));
        }

        if (filled == 1 && isAfterBlank && IsBesideTheTable(row))
        {
            return true;
        }

        // A note is prose on its own. A lone word could be an ID whose row was cut off.
        return (filled == 1 || (table.Delimiter == ' ' && row.Count != table.Header.Length))
            && table.Parser.Parse(row, 0, out _) == CellKind.Text
            && (isAfterBlank || (filled == 1 && row.Text(0).Count(char.IsWhiteSpace) >= 2));
    }

    private bool IsBesideTheTable(Rows row)
    {
        var lastNamed = Array.FindLastIndex(table.Header, name => name != "");
        return Enumerable.Range(0, lastNamed + 1).All(column => row.Text(column) == "");
    }

    private bool HasRightWidth(Rows row) =>
        row.Count == table.Header.Length
        || (
            row.Count > table.Header.Length
            && Enumerable.Range(table.Header.Length, row.Count - table.Header.Length).All(column => row.Text(column) == "")
        );

    private RefusalException WrongWidth(Rows row) =>
        RefusalException.Invalid(
            "ragged-row",
            $"{table.RowWord} {row.Line} has {Wording.Count(row.Count, "cell")}, but the table that starts on line {headerLine} has {table.Header.Length}. "
                + (
                    row.Count < table.Header.Length
                        ? "The file may be cut off; if not, write a missing value as NA."
                        : "Put text that holds the delimiter in quotes, or set 'delimiter'."
                ),
            Remedy.Set(
                $"Leave {table.RowWord.ToLowerInvariant()} {row.Line} out.",
                "skip",
                table.Context.Options.Skip.Append($"#{row.Line}")
            )
        );
}
