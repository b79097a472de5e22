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

    [FromQuery(Name = "layer"), Description("The matrix to read, where the file has several.")]
    public string? Layer { get; init; }

    [FromQuery(Name = "matrixMissing"), Description("A spelling of a missing value in the matrix alone, such as 0.")]
    public string[]? MatrixMissing { get; init; }

    [FromQuery(Name = "missingIn"), Description("A missing value of one variable, as NAME:VALUE.")]
    public string[]? MissingIn { get; init; }

    [FromQuery(Name = "notMissing"), Description("A label or a code that would be read as missing, and is not.")]
    public string[]? NotMissing { get; init; }

    [FromQuery(Name = "lowest"), Description("Text that means under the limit of detection. It is read as -Inf.")]
    public string[]? Lowest { get; init; }

    [FromQuery(Name = "bounds"), Description("For cells such as <0.5: limit reads them as just beyond their number, and missing as gaps.")]
    public string? Bounds { get; init; }

    [FromQuery(Name = "unit"), Description("A unit or a sign to take off the numbers that carry it.")]
    public string[]? Unit { get; init; }

    [
        FromQuery(Name = "labels"),
        Description("exact keeps labels apart that differ in letter case; merge joins all that are nearly the same.")
    ]
    public string? Labels { get; init; }

    [
        FromQuery(Name = "matchIds"),
        Description(
            "How the IDs of the table and the sheet may differ: letter-case, spaces, zeros, decimals, r-names, file-names, punctuation, start, end or within."
        )
    ]
    public string? MatchIds { get; init; }

    [FromQuery(Name = "encoding"), Description("The code page of text that is not UTF-8, such as windows-1251.")]
    public string? Encoding { get; init; }

    [FromQuery(Name = "skip"), Description("A row or a column to leave out, by its name; or #N for line N.")]
    public string[]? Skip { get; init; }

    [FromQuery(Name = "keep"), Description("A row or a column that would be left out as no data, and is.")]
    public string[]? Keep { get; init; }

    [
        FromQuery(Name = "featureColumn"),
        Description("In a table with a row for each sample and feature, the column of the features' names.")
    ]
    public string? FeatureColumn { get; init; }

    [FromQuery(Name = "valueColumn"), Description("In such a table, the column of the values.")]
    public string? ValueColumn { get; init; }

    [FromQuery(Name = "samplesDelimiter"), Description("The sample sheet's delimiter.")]
    public string? SamplesDelimiter { get; init; }

    [FromQuery(Name = "samplesDecimal"), Description("The sample sheet's decimal mark.")]
    public string? SamplesDecimal { get; init; }

    [FromQuery(Name = "joinOn"), Description("For a sheet of donors or libraries, the dataset's variable that holds the sheet's IDs.")]
    public string? JoinOn { get; init; }

    [FromQuery(Name = "repeats"), Description("merge joins a sheet's rows that share an ID, without the columns in which they differ.")]
    public string? Repeats { get; init; }

    [FromQuery(Name = "haploid"), Description("Whether a VCF's haploid call counts twice, as in PLINK 2, or once.")]
    public string? Haploid { get; init; }

    [FromQuery(Name = "noReads"), Description("A VCF's calls that rest on no reads: missing, or keep.")]
    public string? NoReads { get; init; }

    [
        FromQuery(Name = "collapseBy"),
        Description("An annotation, such as symbol or genus. The features that share it are merged, and named by it.")
    ]
    public string? CollapseBy { get; init; }

    [FromQuery(Name = "collapse"), Description("For collapseBy: sum, the default, or mean.")]
    public string? Collapse { get; init; }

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
            Layer = Layer,
            MatrixMissing = MatrixMissing ?? [],
            MissingIn = MissingIn ?? [],
            NotMissing = NotMissing ?? [],
            Lowest = Lowest ?? [],
            Bounds = QueryOptions.Choose<BoundRule>("bounds", Bounds),
            Unit = Unit ?? [],
            Labels = QueryOptions.Choose<LabelRule>("labels", Labels),
            MatchIds = QueryOptions.Choose<IdMatch>("matchIds", MatchIds),
            Encoding = Encoding,
            Skip = Skip ?? [],
            Keep = Keep ?? [],
            FeatureColumn = FeatureColumn,
            ValueColumn = ValueColumn,
            JoinOn = JoinOn,
            CollapseBy = CollapseBy,
            Collapse = QueryOptions.Choose<CollapseRule>("collapse", Collapse),
            Repeats = QueryOptions.Choose<RepeatRule>("repeats", Repeats),
            Haploid = QueryOptions.Choose<HaploidRule>("haploid", Haploid),
            NoReads = QueryOptions.Choose<NoReadsRule>("noReads", NoReads),
            SamplesDelimiter = QueryOptions.Choose("samplesDelimiter", SamplesDelimiter, Delimiters),
            SamplesDecimal = QueryOptions.Choose("samplesDecimal", SamplesDecimal, Marks),
        };

    private static Dictionary<string, char> Spellings(params (string Name, char Character)[] choices) =>
        choices.Concat(choices.Select(choice => ($"{choice.Character}", choice.Character))).Distinct().ToDictionary();
}
