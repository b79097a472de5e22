using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine;

namespace RobustScreening.Infrastructure.Screenings;

[Description("One line of a ranking. A number that is undefined or was not asked for is null.")]
internal sealed record ResultRow(
    int Rank,
    [property: Description("The position among the dataset's features, from 0. Names may repeat; this does not.")] int Index,
    string Feature,
    double? Utility,
    [property: Description("Shows the direction. For RPC it is that of the residuals.")] double? Spearman,
    double? PValue,
    double? QValue,
    [property: Description("The draws behind the p-value.")] int? Replicates,
    [property: Description("Whether no draw reached the utility.")] bool? AtFloor,
    [property: Description("The 1 − alpha quantile of the wild bootstrap's draws.")] double? CriticalValue,
    bool Selected,
    int Observed,
    FeatureStatus Status
);

/// <summary>A result as it is stored, with NaN and 0 for null. Every later version must read this layout.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly struct StoredResult(FeatureResult result)
{
    private readonly double utility = result.Utility ?? double.NaN;
    private readonly double spearman = result.Spearman ?? double.NaN;
    private readonly double pValue = result.PValue ?? double.NaN;
    private readonly double qValue = result.QValue ?? double.NaN;
    private readonly double criticalValue = result.CriticalValue ?? double.NaN;
    private readonly int index = result.Index;
    private readonly int observed = result.Observed;
    private readonly int replicates = result.Replicates ?? 0;
    private readonly FeatureStatus status = result.Status;
    private readonly bool atFloor = result.AtFloor ?? false;
    private readonly bool selected = result.Selected;

    public static int Length => Unsafe.SizeOf<StoredResult>();

    public bool Selected => selected;

    public ResultRow ToRow(int rank, string feature) =>
        new(
            rank,
            index,
            feature,
            Ranking.Defined(utility),
            Ranking.Defined(spearman),
            Ranking.Defined(pValue),
            Ranking.Defined(qValue),
            replicates > 0 ? replicates : null,
            replicates > 0 ? atFloor : null,
            Ranking.Defined(criticalValue),
            selected,
            observed,
            status
        );
}
