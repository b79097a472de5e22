using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Api.Datasets;

internal sealed record UploadQuery(
    [FromQuery(Name = "name"), Description("Under a name already in use, the upload is its next version.")] string? Name,
    [FromQuery(Name = "layout"), Description("samples-in-rows or samples-in-columns.")] string? Layout,
    [FromQuery(Name = "idColumn"), Description("The column of sample IDs or, where samples are in columns, of feature names.")] string? IdColumn,
    [FromQuery(Name = "samplesIdColumn"), Description("The sample sheet's column of IDs, where several match.")] string? SamplesIdColumn,
    [FromQuery(Name = "missing"), Description("Another spelling of a missing value.")] string[]? Missing,
    [FromQuery(Name = "text"), Description("A column to keep as text.")] string[]? Text,
    [FromQuery(Name = "delimiter"), Description("comma, tab, semicolon, space or pipe, or that character.")] string? Delimiter,
    [FromQuery(Name = "decimal"), Description("point or comma, or that character.")] string? Decimal,
    [FromQuery(Name = "sheet"), Description("The workbook's sheet; by default the first.")] string? Sheet)
{
    public const int LongestName = 200;

    private static readonly Dictionary<string, char> Delimiters = Spellings(("comma", ','), ("tab", '\t'), ("\\t", '\t'), ("semicolon", ';'), ("space", ' '), ("pipe", '|'));
    private static readonly Dictionary<string, char> Marks = Spellings(("point", '.'), ("comma", ','));

    public static bool IsName(string name) => name.Length <= LongestName && !string.IsNullOrWhiteSpace(name) && !name.Any(char.IsControl);

    public string? CheckedName() => Name is null || IsName(Name) ? Name : throw QueryOptions.Invalid($"The option 'name' must have 1 to {LongestName} characters, and no control characters.");

    public UploadOptions ToOptions() => new()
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
