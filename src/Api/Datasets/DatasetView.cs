using System.ComponentModel;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Api.Datasets;

[Description("An uploaded table, and what was understood of it. It never changes.")]
internal sealed record DatasetView(
    Guid Id,
    string Name,
    [property: Description("Rises with each upload under the name.")] int Version,
    [property: Description("Of the file as it was sent.")] string Sha256,
    string Format,
    Layout Layout,
    string? Compression,
    string? Encoding,
    string? Delimiter,
    string? Decimal,
    string? Sheet,
    [property: Description("The column of sample IDs or, where samples are in columns, of feature names.")] string? IdColumn,
    [property: Description("The sample sheet's column on which it was joined.")] string? SamplesIdColumn,
    [property: Description("Titles, comments and annotation columns that are not part of the data.")] IReadOnlyList<string> Skipped,
    [property: Description("What was done to read the file.")] IReadOnlyList<string> Understood,
    [property: Description("The names of what is known of each feature besides its values.")] IReadOnlyList<string> Annotations,
    int Samples,
    int Features,
    int Variables,
    long StoredBytes,
    IReadOnlyList<Warning> Warnings,
    DateTime CreatedAt,
    [property: Description("Null where it was stored before version 1.2, like options.")] IReadOnlyList<SourceFile>? Files,
    [property: Description("The options of its upload.")] IReadOnlyDictionary<string, string[]>? Options
)
{
    public static DatasetView Of(Dataset dataset)
    {
        var read = dataset.Reading;
        return new(
            dataset.Id,
            dataset.Name,
            dataset.Version,
            dataset.Sha256,
            read.Format,
            read.Layout,
            read.Compression,
            read.Encoding,
            read.Delimiter,
            read.Decimal,
            read.Sheet,
            read.IdColumn,
            read.SamplesIdColumn,
            read.Skipped,
            read.Understood,
            read.Annotations,
            dataset.Samples,
            dataset.Features,
            dataset.Variables,
            dataset.StoredBytes,
            dataset.Warnings,
            dataset.CreatedAt,
            read.Files,
            read.Options
        );
    }
}
