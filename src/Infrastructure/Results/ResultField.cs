using RobustScreening.Engine.Results;

namespace RobustScreening.Infrastructure.Results;

/// <summary>A field of a result, as JSON and the exports show it. It has a number, with NaN for none, or a text.</summary>
internal sealed record ResultField(string Name, ColumnKind Kind, bool IsRequired, string? Description)
{
    public Func<ResultRow, double>? Number { get; init; }

    public Func<ResultRow, string?>? Text { get; init; }

    /// <summary>What JSON shows in place of the text, where that is a list.</summary>
    public Func<ResultRow, Array>? List { get; init; }

    public ColumnKind ItemKind { get; init; }

    public string? Heading { get; init; }

    public Type? Words { get; init; }

    public bool IsNumeric => Kind is ColumnKind.Number or ColumnKind.Count;

    public static ResultField Rank(string description) =>
        new("rank", ColumnKind.Count, IsRequired: true, description) { Number = row => row.Rank };

    public static ResultField NameOfRow(string name, string description) =>
        new(name, ColumnKind.Word, IsRequired: true, description) { Text = row => row.Feature };

    public static ResultField Of(Column column)
    {
        var field = new ResultField(column.Name, column.Kind, column.IsRequired, column.Description)
        {
            Heading = column.Heading,
            Words = column.Words,
        };
        if (column.Words is null)
        {
            return field with { Number = row => row.Page.Table.NumberAt(column, row.Row) };
        }

        string[] words = [.. Enum.GetValues(column.Words).Cast<Enum>().Select(Json.Name)];
        return field with { Text = row => row[column] is { } word ? words[(int)word] : null };
    }
}
