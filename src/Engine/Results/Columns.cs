using System.Numerics;

namespace RobustScreening.Engine.Results;

/// <summary>The one table of columns. Ranking, storage, the API, exports and the page loop over it, in this order.</summary>
internal static class Columns
{
    private const byte None = byte.MaxValue;

    private static readonly List<Column> Declared = [];

    public static Column<double> Utility { get; } =
        Number("utility", "The method's measure of dependence, by which features rank.", "Utility");

    public static Column<double> Spearman { get; } =
        Number("spearman", "Shows the direction. With exposures it is that of the residuals.", "Spearman");

    public static Column<double> PValue { get; } = Number("pValue", "The p-value for independence, which is never 0.", "p");

    public static Column<double> QValue { get; } = Number("qValue", "Benjamini and Hochberg's adjustment of pValue.", "q");

    public static Column<int> Replicates { get; } =
        Add(new Column<int>("replicates", ColumnKind.Count, 0) { Description = "The draws behind the p-value." });

    public static Column<byte> AtFloor { get; } = Flag("atFloor", "Whether no draw reached the utility.");

    public static Column<double> CriticalValue { get; } = Number("criticalValue", "The 1 − alpha quantile of the wild bootstrap's draws.");

    public static Column<byte> Selected { get; } = Flag("selected", "Whether the selection rule keeps the feature.", isRequired: true);

    public static Column<int> Observed { get; } =
        Add(new Column<int>("observed", ColumnKind.Count, -1) { Description = "The samples on which it was observed.", IsRequired = true });

    public static Column<byte> Status { get; } = Word<FeatureStatus>("status", "Whether it has a utility, or why not.", isRequired: true);

    public static Column<double> Mean { get; } = Number("mean", "Of the feature's finite values, after scaling.", "Mean");

    public static Column<double> Effect { get; } =
        Number(
            "effect",
            "The feature's least-squares change for one unit of the response, which is not robust. "
                + "For survival, the log hazard ratio of its upper against its lower quartile, for the first 1,000 ranks.",
            "Effect"
        );

    public static Column<double> StandardError { get; } =
        Number("standardError", "The effect's sandwich standard error, by subject.", "SE");

    public static Column<double> Auc { get; } =
        Number("auc", "For two groups, the chance that a case is above a reference sample. Not adjusted.", "AUC");

    public static Column<byte> Shape { get; } = Word<DependenceShape>("shape", "Which of rank-shape's tests gave the p-value.", "Shape");

    public static Column<int> ObservedAsUploaded { get; } =
        Add(
            new Column<int>("observedAsUploaded", ColumnKind.Count, -1)
            {
                Description = "The samples on which it had a value before 'gaps' filled any in.",
            }
        );

    /// <summary>For the members of a batch, whose results show it.</summary>
    public static Column<double> OverallQValue { get; } = Number("overallQValue");

    /// <summary>While a ranking is put in order: the rank, from 0.</summary>
    public static Column<int> Place { get; } = Add(new Column<int>("place", ColumnKind.Count, -1));

    /// <summary>The draws that reached the utility.</summary>
    public static Column<int> Exceedances { get; } = Add(new Column<int>("exceedances", ColumnKind.Count, 0));

    /// <summary>In a stretch of draws: how many came before it.</summary>
    public static Column<int> FirstDraw { get; } = Add(new Column<int>("firstDraw", ColumnKind.Count, 0));

    /// <summary>Whether its permutations have the same utilities as those of every other feature that says so.</summary>
    public static Column<byte> SharesNull { get; } = Flag("sharesNull");

    public static Column<byte> DroppedInfinity { get; } = Flag("droppedInfinity");

    public static Column<byte> InOneGroupOnly { get; } = Flag("inOneGroupOnly");

    /// <summary>In a table of samples: the sum over the features.</summary>
    public static Column<double> Total { get; } = Number("total");

    /// <summary>In a table of samples: how many features are above or below 0.</summary>
    public static Column<int> NonZeros { get; } = Add(new Column<int>("nonZeros", ColumnKind.Count, 0));

    /// <summary>In a table of samples: the median that scaling needs.</summary>
    public static Column<double> Median { get; } = Number("median");

    /// <summary>In a table of samples: how many features that median is taken over.</summary>
    public static Column<int> MedianFeatures { get; } = Add(new Column<int>("medianFeatures", ColumnKind.Count, 0));

    public static IReadOnlyList<Column> All => Declared;

    public static IReadOnlyList<Column> Published { get; } = Declared.FindAll(column => column.Description is not null);

    private static Column<double> Number(string name, string? description = null, string? heading = null) =>
        Add(new Column<double>(name, ColumnKind.Number, double.NaN) { Description = description, Heading = heading });

    private static Column<byte> Flag(string name, string? description = null, bool isRequired = false) =>
        Add(new Column<byte>(name, ColumnKind.Flag, None) { Description = description, IsRequired = isRequired });

    private static Column<byte> Word<TWords>(string name, string description, string? heading = null, bool isRequired = false) =>
        Add(
            new Column<byte>(name, ColumnKind.Word, None)
            {
                Description = description,
                Heading = heading,
                IsRequired = isRequired,
                Words = typeof(TWords),
            }
        );

    private static Column<T> Add<T>(Column<T> column)
        where T : unmanaged, INumber<T>
    {
        Declared.Add(column);
        return column;
    }
}
