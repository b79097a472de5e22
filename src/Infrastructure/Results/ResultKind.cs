using RobustScreening.Engine.Results;

namespace RobustScreening.Infrastructure.Results;

/// <summary>A kind of ranked table. Storage, paging, sorting, search, JSON and the exports all go by this.</summary>
/// <param name="Columns">Those that its pages store.</param>
/// <param name="Fields">What users see of a row, in order.</param>
internal sealed record ResultKind(IReadOnlyList<Column> Columns, IReadOnlyList<ResultField> Fields)
{
    public bool SearchesAnnotations { get; init; } = true;

    /// <summary>Whether JSON shows a row's annotations as they are. Other kinds keep their own fields of text there.</summary>
    public bool ShowsAnnotations { get; init; }

    /// <summary>An export has a column for each annotation, under a name that no other column has.</summary>
    public List<ResultField> WithAnnotations(IReadOnlyList<string>? annotations)
    {
        List<ResultField> all = [.. Fields];
        foreach (var (place, annotation) in (annotations ?? []).Index())
        {
            var name = annotation;
            while (all.Exists(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                name = $"annotation.{name}";
            }

            all.Add(new ResultField(name, ColumnKind.Word, IsRequired: false, null) { Text = row => row.Annotations[place] });
        }

        return all;
    }
}
