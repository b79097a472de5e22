using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Runs;

/// <summary>The first principal components, as linear exposures.</summary>
internal static class ComponentExposures
{
    public const string Finding = "components";
    public const int Most = 50;

    public static IReadOnlyList<Column<double>> Columns { get; } =
    [.. Enumerable.Range(1, Most).Select(number => Column.Number($"PC{number}"))];

    /// <param name="found">A row for each sample of the input. Until it is known, noise stands in, which makes a design of the right size.</param>
    public static IEnumerable<Exposure> Of(int count, ScoreTable? found, int samples) =>
        Columns
            .Take(count)
            .Select(
                (column, place) =>
                    new Exposure(
                        found?.Of(column)
                            ?? [.. Enumerable.Range(0, samples).Select(sample => new DrawSource(place + 1, sample).NextUniform())]
                    )
                    {
                        Name = column.Name,
                        IsLinear = true,
                    }
            );
}
