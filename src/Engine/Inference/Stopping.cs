namespace RobustScreening.Engine.Inference;

/// <summary>When draws stop, and the p-value that follows (Besag and Clifford, 1991).</summary>
internal static class Stopping
{
    public const int FirstCap = 999;
    public const int LastCap = 9_999_999;
    public const int Exceedances = 20;

    /// <summary>A draw reaches a utility when it falls short by no more than rounding could explain.</summary>
    public static double Bar(double utility) => utility * (1 - 1e-10);

    public static bool IsAdaptive(ScreeningOptions options) =>
        options.Inference == InferenceMethod.Permutation && options.Replicates is null;

    public static bool HasStopped(in FeatureScore score, ScreeningOptions options) =>
        IsAdaptive(options) && score.Exceedances >= Exceedances;

    public static bool GoesOn(in FeatureScore score, ScreeningOptions options) => score.IsScored && !HasStopped(score, options);

    public static double PValue(in FeatureScore score, ScreeningOptions options) =>
        score.Draws == 0 ? double.NaN
        : HasStopped(score, options) ? (double)Exceedances / score.Draws
        : (1.0 + score.Exceedances) / (1.0 + score.Draws);

    /// <summary>
    /// The cap for another round, or null where none is needed. It grows while the floor of 1 / (cap + 1) could hold a
    /// feature that no draw has reached above q = 0.01.
    /// </summary>
    public static int? NextCap(ReadOnlySpan<FeatureScore> scores, int cap, ScreeningOptions options)
    {
        long tests = 0,
            unreached = 0;
        foreach (ref readonly var score in scores)
        {
            tests += score.IsScored ? 1 : 0;
            unreached += score.IsScored && score.Exceedances == 0 ? 1 : 0;
        }

        return IsAdaptive(options) && cap < LastCap && unreached > 0 && 100 * tests > cap * unreached ? (10 * cap) + 9 : null;
    }
}
