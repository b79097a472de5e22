using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Api.Datasets;

internal sealed class UploadQuery
{
    public const int LongestName = 200;

    private static readonly Dictionary<string, char> Delimiters = Spellings(
        ("comma", ','),
        ("tab", '\t'),
        ("\\t", '\t'),
        ("semicolon", ';'),
        ("space", ' '),
        ("pipe", '|')
    );
    private static readonly Dictionary<string, char> Marks = Spellings(("point", '.'), ("comma", ','));

    [FromQuery(Name = "name"), Description("Under a name already in use, the upload is its next version.")]
    public string? Name { get; init; }

    [FromQuery(Name = "layout"), Description("samples-in-rows or samples-in-columns.")]
    public string? Layout { get; init; }

    [FromQuery(Name = "idColumn"), Description("The column of sample IDs or, where samples are in columns, of feature names.")]
    public string? IdColumn { get; init; }

    [FromQuery(Name = "samplesIdColumn"), Description("The sample sheet's column of IDs, where several match.")]
    public string? SamplesIdColumn { get; init; }

    [FromQuery(Name = "missing"), Description("Another spelling of a missing value.")]
    public string[]? Missing { get; init; }

    [FromQuery(Name = "text"), Description("A column to keep as text.")]
    public string[]? Text { get; init; }

    [FromQuery(Name = "delimiter"), Description("comma, tab, semicolon, space or pipe, or that character.")]
    public string? Delimiter { get; init; }

    [FromQuery(Name = "decimal"), Description("point or comma, or that character.")]
    public string? Decimal { get; init; }

    [FromQuery(Name = "sheet"), Description("The workbook's sheet; by default the first.")]
    public string? Sheet { get; init; }

    public static bool IsName(string name) => name.Length <= LongestName && !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl);

    public string? CheckedName() =>
        Name is null || IsName(Name)
            ? Name
            : throw QueryOptions.Invalid($"The option 'name' must have 1 to {LongestName} characters, and no control characters.");

    public UploadOptions ToOptions() =>
        new()
        {
            Layout = QueryOptions.Choose<Layout>("layout", Layout),
            IdColumn = IdColumn,
            SamplesIdColumn = SamplesIdColumn,
            Missing = Missing ?? [],
            Text = Text ?? [],
            Delimiter = QueryOptions.Choose("delimiter", Delimiter, Delimiters),
            Decimal = QueryOptions.Choose("decimal", Decimal, Marks),
            Sheet = Sheet,
        };

    private static Dictionary<string, char> Spellings(params (string Name, char Character)[] choices) =>
        choices.Concat(choices.Select(choice => ($"{choice.Character}", choice.Character))).Distinct().ToDictionary();
}
