using System.Runtime.InteropServices;

namespace RobustScreening.Engine;

/// <summary>All that is known of a feature before it is ranked. Workers store these bytes between rounds.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct FeatureScore(int index)
{
    public double Utility = double.NaN;
    public double Spearman = double.NaN;
    public double CriticalValue = double.NaN;
    public int Index = index;
    public int Observed;
    public int Draws;
    public int Exceedances;
    public FeatureStatus Status;
    public bool DroppedInfinity;

    /// <summary>Whether its permutations have the same utilities as those of every other feature that says so.</summary>
    public bool SharesNull;

    public readonly bool IsScored => Status == FeatureStatus.Scored;

    public void Set(FeatureStatus status, int observed, double utility, double spearman)
    {
        (Status, Observed) = (status, observed);
        (Utility, Spearman) = IsScored ? (utility, spearman) : (double.NaN, double.NaN);
    }
}
