using RobustScreening.Engine.Results;
using RobustScreening.Engine.Sets;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Sets;

/// <summary>The results of an enrichment. A row's texts are stored where a feature's annotations are.</summary>
internal static class SetResults
{
    private const char Separator = '\u001E';

    public static ResultKind Kind { get; } =
        new(
            SetColumns.All,
            [
                ResultField.Rank("The place by pValue, from 1."),
                ResultField.NameOfRow("set", "Its name."),
                .. SetColumns
                    .All.Select(ResultField.Of)
                    .Select(field =>
                        field.Name == Columns.PValue.Name
                            ? field with
                            {
                                Description = "The larger of the two, or 1 where their directions differ.",
                            }
                            : field
                    ),
                new("leading", ColumnKind.Word, IsRequired: true, "Up to 20 members, the furthest in its direction first.")
                {
                    Text = row => string.Join(';', Leading(row)),
                    List = Leading,
                    ItemKind = ColumnKind.Word,
                },
                new("sameAs", ColumnKind.Word, IsRequired: false, "A better selected set that holds over half of its members.")
                {
                    Text = SameAs,
                },
                new("description", ColumnKind.Word, IsRequired: true, "As the file had it.") { Text = row => row.Annotations[2] },
            ]
        );

    public static string Texts(IEnumerable<string> leading, string? sameAs, string description) =>
        FeatureAnnotations.Join([string.Join(Separator, leading), sameAs ?? "", description]);

    public static string[] Leading(ResultRow row) => row.Annotations[0].Split(Separator);

    public static string? SameAs(ResultRow row) => row.Annotations[1] is not "" and var better ? better : null;
}
