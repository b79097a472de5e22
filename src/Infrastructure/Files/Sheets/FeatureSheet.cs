using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Formats;
using RobustScreening.Infrastructure.Files.Tables;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Sheets;

/// <summary>The part <c>features</c>: more annotations, joined by the features' names or by one of their annotations.</summary>
internal static class FeatureSheet
{
    private const int MostColumns = 100;

    public static List<Annotation> Read(TempFile file, SampleTable samples, ReadContext outer)
    {
        var options = new UploadOptions { Encoding = outer.Options.Encoding, Decimal = '.' };
        var context = outer.Own(new ReadContext(options, outer.Limits with { Samples = outer.Limits.Features }, outer.Cancellation));
        return outer.Within("sheet of features", context, () =>
            Join(TableFormats.Open(Content.Of(file.OpenRead, context), context, source => source.Table()), samples)
        );
    }

    private static List<Annotation> Join(Table table, SampleTable samples)
    {
        if (table.Header.Length > MostColumns)
        {
            throw RefusalException.TooLarge(
                "too-many-annotations",
                $"It has over {MostColumns} columns. Keep those that the results should show."
            );
        }

        var grid = table.ReadBody(null, []);
        var columns = Enumerable.Range(0, table.Header.Length).ToList();
        (int Column, IReadOnlyList<string> Names, int Matches) Best(IReadOnlyList<string> names) =>
            columns
                .Select(column =>
                    (Column: column, Names: names, Matches: table.Text(grid, column).Where(name => name != "").Intersect(names).Count())
                )
                .MaxBy(found => found.Matches);
        var sides = samples
            .Annotations.Where(annotation => annotation.Name == "id" || ColumnNames.IsFeatureName(annotation.Name))
            .Select(annotation => annotation.Texts)
            .Prepend(samples.FeatureNames);
        var (key, names, matches) = sides.Select(Best).MaxBy(found => found.Matches);
        if (matches == 0)
        {
            throw RefusalException.Invalid(
                "no-matching-names",
                $"No column holds the features' names, such as {Quote(samples.FeatureNames[0])}. Its first column starts with {Quote(table.Text(grid, 0)[0])}."
            );
        }

        var rows = table.Text(grid, key).Index().Where(row => row.Item != "").ToLookup(row => row.Item, row => row.Index);
        table.Context.Understand(
            $"It was joined on {table.Describe(key)}, and describes {names.Count(rows.Contains):N0} of {Count(names.Count, "feature")}."
        );
        Annotation Of(int column)
        {
            var cells = table.Text(grid, column);
            return new(
                table.Header[column],
                [.. names.Select(name => string.Join("; ", rows[name].Select(row => cells[row]).Where(cell => cell != "").Distinct()))]
            );
        }

        return [.. columns.Where(column => column != key && table.Header[column] != "").Select(Of)];
    }
}
