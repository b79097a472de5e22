using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>The columns of what the rounds of <c>moderated</c> measure and find.</summary>
internal static class PriorColumns
{
    // A row for some of a feature's readings, which have the same degrees of freedom.
    public static Column<double> Share { get; } = Column.Number("share");

    /// <summary>The mean of their ln s², by share.</summary>
    public static Column<double> LogVariance { get; } = Column.Number("logVariance");

    /// <summary>Σ share·(ln s² − that mean)².</summary>
    public static Column<double> Scatter { get; } = Column.Number("scatter");

    public static Column<int> Degrees { get; } = Column.Count("degrees", 0);

    // In a feature's first row only.
    public static Column<double> Level { get; } = Column.Number("level");

    public static Column<double> MeanSquare { get; } = Column.Number("meanSquare");

    public static Column<int> WholeDegrees { get; } = Column.Count("wholeDegrees", 0);

    // A row for each unit.
    public static Column<double> Noise { get; } = Column.Number("noise");

    public static Column<double> NoiseDegrees { get; } = Column.Number("noiseDegrees");

    public static Column<double> Weight { get; } = Column.Number("weight");

    // Of the prior, and the same in all its rows.
    public static Column<double> PriorDegrees { get; } = Column.Number("priorDegrees");

    public static Column<double> AllDegrees { get; } = Column.Number("allDegrees");

    public static Column<double> MedianVariance { get; } = Column.Number("medianVariance");

    public static Column<int> Features { get; } = Column.Count("features", 0);

    public static IReadOnlyList<Column> All { get; } = Column.DeclaredBy(typeof(PriorColumns));
}
