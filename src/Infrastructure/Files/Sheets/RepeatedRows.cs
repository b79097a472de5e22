using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Samples;
using RobustScreening.Infrastructure.Files.Tables;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Sheets;

/// <summary>A sheet with a row for each lane, run or treatment has several for a sample.</summary>
internal static class RepeatedRows
{
    /// <summary>One row for each ID. Columns in which a sample's rows differ say nothing of the sample, and are left out.</summary>
    /// <returns>The sheet, and its key among the columns that are left.</returns>
    public static (SampleSheet Sheet, int Key) Merge(SampleSheet sheet, int key, ReadContext context)
    {
        var ids = sheet.Columns[key].Ids;
        if (NameChecks.Repeated(ids.Where(id => id != "")) is not { Count: > 0 } repeated)
        {
            return (sheet, key);
        }

        var rows = Enumerable.Range(0, ids.Count).Where(row => ids[row] != "").GroupBy(row => ids[row]).ToList();
        bool IsSteady(int column) =>
            rows.TrueForAll(same => same.All(row => sheet.Columns[column].Ids[row] == sheet.Columns[column].Ids[same.First()]));
        var columns = Enumerable.Range(0, sheet.Columns.Count).ToLookup(IsSteady);
        string[] differing = [.. columns[false].Select(column => sheet.Columns[column].Name)];
        if (context.Options.Repeats is null && !differing.All(ColumnNames.IsOfALane))
        {
            throw RefusalException.Invalid(
                "repeated-id",
                $"The sample sheet has the sample ID {FirstFew(repeated)} more than once, in rows that differ in {FirstFew(differing)}, so the files cannot be joined. "
                    + "Give each sample one ID of its own; or if the rows are its lanes or treatments, set 'repeats' to 'merge'.",
                Remedy.Set($"Merge a sample's rows, without {FirstFew(differing)}.", "repeats", "merge")
            );
        }

        context.Used.Note("repeats");
        context.Understand(
            $"The sample sheet has several rows for a sample. They were merged, without the columns in which they differ: {FirstFew(differing, 20)}."
        );
        int[] kept = [.. columns[true]];
        var merged = sheet.Take([.. rows.Select(same => same.First())]);
        return (
            merged with
            {
                Columns = Array.ConvertAll(kept, column => merged.Columns[column]),
                Variables = Array.ConvertAll(kept, column => merged.Variables[column]),
                HoldsText = Array.ConvertAll(kept, column => sheet.HoldsText.ElementAtOrDefault(column)),
            },
            Array.IndexOf(kept, key)
        );
    }
}
