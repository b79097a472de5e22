using RobustScreening.Engine.Results;

namespace RobustScreening.Engine;

/// <summary>Whether a feature has a utility, or why not.</summary>
public enum FeatureStatus : byte
{
    /// <summary>It has one.</summary>
    Scored,

    /// <summary>It has one value only, or the exposures explain it wholly.</summary>
    Constant,

    /// <summary>It was observed on fewer than five samples, plus the design's columns.</summary>
    TooFewSamples,
}

/// <summary>Which of the four tests of <c>rank-shape</c> spoke loudest.</summary>
public enum DependenceShape : byte
{
    /// <summary>The feature rises or falls with the response.</summary>
    Trend,

    /// <summary>The feature's extremes go with the response; for two groups, its spread differs.</summary>
    FeatureExtremes,

    /// <summary>The feature is a U in the response.</summary>
    ResponseExtremes,

    /// <summary>The extremes of both go together.</summary>
    BothExtremes,
}

/// <summary>One line of a ranking. A number that is undefined or was not asked for is null.</summary>
public readonly record struct FeatureResult
{
    /// <summary>The place by descending utility, from 1. Equal utilities go by <see cref="Index"/>.</summary>
    public int Rank { get; init; }

    /// <summary>The feature's position in the input, from 0.</summary>
    public int Index { get; init; }

    /// <summary>The method's measure of dependence on the response.</summary>
    public double? Utility { get; init; }

    /// <summary>Spearman's correlation with the response, which shows the direction; of the residuals, for RPC.</summary>
    public double? Spearman { get; init; }

    /// <summary>The p-value for independence, which is never 0.</summary>
    public double? PValue { get; init; }

    /// <summary>The Benjamini–Hochberg adjustment of <see cref="PValue"/> over the scored features.</summary>
    public double? QValue { get; init; }

    /// <summary>The number of draws behind the p-value.</summary>
    public int? Replicates { get; init; }

    /// <summary>Whether no draw reached the utility, so that more draws could give a smaller p-value.</summary>
    public bool? AtFloor { get; init; }

    /// <summary>The 1 − α quantile of the wild bootstrap's draws.</summary>
    public double? CriticalValue { get; init; }

    /// <summary>Whether the selection rule keeps the feature.</summary>
    public bool Selected { get; init; }

    /// <summary>The number of samples on which it was observed.</summary>
    public int Observed { get; init; }

    /// <summary>The same before <see cref="ScreeningSettings.Gaps"/> filled any in.</summary>
    public int ObservedAsUploaded { get; init; }

    /// <summary>Whether it has a utility.</summary>
    public FeatureStatus Status { get; init; }

    /// <summary>The mean of its finite values, after scaling.</summary>
    public double? Mean { get; init; }

    /// <summary>Its least-squares change for one unit of the response, which is robust only by <c>moderated</c>. For survival, the log hazard ratio of its upper against its lower quartile.</summary>
    public double? Effect { get; init; }

    /// <summary>The sandwich standard error of <see cref="Effect"/>, by subject.</summary>
    public double? StandardError { get; init; }

    /// <summary>For two groups, the chance that a case is above a reference sample, ties counting half.</summary>
    public double? Auc { get; init; }

    /// <summary>Where the p-value is that of <c>rank-shape</c>, the test behind it.</summary>
    public DependenceShape? Shape { get; init; }

    /// <summary>For <c>moderated</c>, the expected number of its cells that are wild.</summary>
    public double? WildCells { get; init; }

    /// <summary>For two groups, the share of the cases in which it is observed and not 0, before scaling.</summary>
    public double? PresentInCase { get; init; }

    /// <summary>The same among the reference samples.</summary>
    public double? PresentInReference { get; init; }

    /// <summary>Its coefficient when the response is regressed on it and the exposures.</summary>
    public double? ResponseEffect { get; init; }

    internal int Direction { get; private init; }

    internal static FeatureResult Of(ScoreTable table, int row, int rank)
    {
        double? At(Column column) => table.Find(column, row);
        return new FeatureResult
        {
            Rank = rank,
            Direction = Directions.Of(table, row),
            Index = table.Indexes[row],
            Utility = At(Columns.Utility),
            Spearman = At(Columns.Spearman),
            PValue = At(Columns.PValue),
            QValue = At(Columns.QValue),
            Replicates = (int?)At(Columns.Replicates),
            AtFloor = At(Columns.AtFloor) is { } flag ? flag == 1 : null,
            CriticalValue = At(Columns.CriticalValue),
            Selected = At(Columns.Selected) == 1,
            Observed = (int)At(Columns.Observed)!,
            ObservedAsUploaded = (int)At(Columns.ObservedAsUploaded)!,
            Status = (FeatureStatus)At(Columns.Status)!,
            Mean = At(Columns.Mean),
            Effect = At(Columns.Effect),
            StandardError = At(Columns.StandardError),
            Auc = At(Columns.Auc),
            Shape = (DependenceShape?)At(Columns.Shape),
            WildCells = At(Columns.WildCells),
            PresentInCase = At(Columns.PresentInCase),
            PresentInReference = At(Columns.PresentInReference),
            ResponseEffect = At(Columns.ResponseEffect),
        };
    }
}
