namespace RobustScreening.Engine.Results;

/// <summary>The columns of a table with a row for each sample, as the passes before scaling fill it.</summary>
internal static class SampleColumns
{
    /// <summary>The name of the finding that holds them.</summary>
    public const string Finding = "samples";

    /// <summary>The sum over the features.</summary>
    public static Column<double> Total { get; } = Column.Number("total");

    /// <summary>How many features are above or below 0.</summary>
    public static Column<int> NonZeros { get; } = Column.Count("nonZeros", 0);

    /// <summary>The median that scaling needs.</summary>
    public static Column<double> Median { get; } = Column.Number("median");

    /// <summary>How many features that median is taken over.</summary>
    public static Column<int> MedianFeatures { get; } = Column.Count("medianFeatures", 0);

    public static IReadOnlyList<Column> All { get; } = Column.DeclaredBy(typeof(SampleColumns));
}
