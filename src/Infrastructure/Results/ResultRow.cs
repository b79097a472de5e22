using System.Text.Json.Serialization;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Datasets;

namespace RobustScreening.Infrastructure.Results;

/// <summary>Consecutive results of a job.</summary>
/// <param name="AnnotationNames">Null for results that were stored before there were annotations.</param>
internal sealed record ResultPage(
    ResultKind Kind,
    int FirstRank,
    string[] Names,
    string[]? Annotations,
    ScoreTable Table,
    IReadOnlyList<string>? AnnotationNames
)
{
    /// <summary>Where the rows are shown as part of a batch, the member's label.</summary>
    public string? Label { get; init; }
}

internal enum Direction
{
    Up,
    Down,
}

/// <summary>One line of a ranking. Its <see cref="ResultKind"/> lists what users see of it.</summary>
[JsonConverter(typeof(ResultJson))]
internal readonly record struct ResultRow(ResultPage Page, int Row)
{
    public int Rank => Page.FirstRank + Row;

    public int Index => Page.Table.Indexes[Row];

    public string Feature => Page.Names[Row];

    public bool Selected => Page.Table.IsSet(Columns.Selected, Row);

    /// <summary>In the order of the page's names for them.</summary>
    public string[] Annotations => Page.Annotations is { } joined ? FeatureAnnotations.Split(joined[Row]) : [];

    /// <summary>Null where it has none, as among unordered classes.</summary>
    public Direction? Direction =>
        Directions.Of(Page.Table, Row) switch
        {
            > 0 => Results.Direction.Up,
            < 0 => Results.Direction.Down,
            _ => null,
        };

    /// <summary>Its symbol where it has one, which says more in a figure than an accession does.</summary>
    public string ShortName =>
        Page.AnnotationNames?.Zip(Annotations)
            .FirstOrDefault(known => known.Second != "" && FeatureAnnotations.IsSymbol(known.First))
            .Second
        ?? Feature;

    public double? this[Column column] => Page.Table.Find(column, Row);

    /// <summary>Whether its name or an annotation holds the text, in any letter case.</summary>
    public bool Matches(string search) =>
        Feature.Contains(search, StringComparison.OrdinalIgnoreCase)
        || (Page.Kind.SearchesAnnotations && Page.Annotations?[Row].Contains(search, StringComparison.OrdinalIgnoreCase) == true);
}
