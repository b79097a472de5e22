namespace RobustScreening.Engine.Results;

/// <summary>The columns of a screening's scores. Those with a description are its results, in this order.</summary>
internal static class Columns
{
    public static Column<double> Utility { get; } =
        Column.Number("utility", "The method's measure of dependence, by which features rank.", "Utility");

    public static Column<double> Spearman { get; } =
        Column.Number("spearman", "Shows the direction. With exposures it is that of the residuals.", "Spearman");

    public static Column<double> PValue { get; } = Column.Number("pValue", "The p-value for independence, which is never 0.", "p");

    public static Column<double> QValue { get; } = Column.Number("qValue", "Benjamini and Hochberg's adjustment of pValue.", "q");

    public static Column<int> Replicates { get; } = Column.Count("replicates", 0, "The draws behind the p-value.");

    public static Column<byte> AtFloor { get; } = Column.Flag("atFloor", "Whether no draw reached the utility.");

    public static Column<double> CriticalValue { get; } =
        Column.Number("criticalValue", "The 1 − alpha quantile of the wild bootstrap's draws.");

    public static Column<byte> Selected { get; } =
        Column.Flag("selected", "Whether the selection rule keeps the feature.", isRequired: true);

    public static Column<int> Observed { get; } = Column.Count("observed", -1, "The samples on which it was observed.", isRequired: true);

    public static Column<byte> Status { get; } =
        Column.Word<FeatureStatus>("status", "Whether it has a utility, or why not.", isRequired: true);

    public static Column<double> Mean { get; } = Column.Number("mean", "Of the feature's finite values, after scaling.", "Mean");

    public static Column<double> Effect { get; } =
        Column.Number(
            "effect",
            "The feature's least-squares change for one unit of the response, which is robust only by moderated. "
                + "For survival, the log hazard ratio of its upper against its lower quartile, for the first 1,000 ranks.",
            "Effect"
        );

    public static Column<double> StandardError { get; } =
        Column.Number("standardError", "The effect's sandwich standard error, by subject; for moderated, that of its model.", "SE");

    public static Column<double> Auc { get; } =
        Column.Number("auc", "For two groups, the chance that a case is above a reference sample. Not adjusted.", "AUC");

    public static Column<byte> Shape { get; } =
        Column.Word<DependenceShape>("shape", "Which of rank-shape's tests gave the p-value.", "Shape");

    public static Column<int> ObservedAsUploaded { get; } =
        Column.Count("observedAsUploaded", -1, "The samples on which it had a value before 'gaps' filled any in.");

    public static Column<double> WildCells { get; } =
        Column.Number("wildCells", "For moderated, the expected number of its cells that are wild.");

    public static Column<double> PresentInCase { get; } =
        Column.Number("presentInCase", "For two groups, the share of the cases in which it is observed and not 0, as uploaded.");

    public static Column<double> PresentInReference { get; } = Column.Number("presentInReference", "The same among the reference samples.");

    public static Column<double> ResponseEffect { get; } =
        Column.Number("responseEffect", "The feature's coefficient when the response is regressed on it and the exposures.");

    /// <summary>For the members of a batch, whose results show it.</summary>
    public static Column<double> OverallQValue { get; } = Column.Number("overallQValue");

    /// <summary>While a ranking is put in order: the rank, from 0.</summary>
    public static Column<int> Place { get; } = Column.Count("place", -1);

    /// <summary>The draws that reached the utility.</summary>
    public static Column<int> Exceedances { get; } = Column.Count("exceedances", 0);

    /// <summary>In a stretch of draws: how many came before it.</summary>
    public static Column<int> FirstDraw { get; } = Column.Count("firstDraw", 0);

    /// <summary>Whether its permutations have the same utilities as those of every other feature that says so.</summary>
    public static Column<byte> SharesNull { get; } = Column.Flag("sharesNull");

    public static Column<byte> DroppedInfinity { get; } = Column.Flag("droppedInfinity");

    public static Column<byte> InOneGroupOnly { get; } = Column.Flag("inOneGroupOnly");

    public static IReadOnlyList<Column> All { get; } = Column.DeclaredBy(typeof(Columns));

    public static IReadOnlyList<Column> Published { get; } = [.. All.Where(column => column.Description is not null)];
}
