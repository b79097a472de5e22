using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;

namespace RobustScreening.Engine.Combining;

/// <summary>What one study says of a feature.</summary>
/// <param name="Size">Its subjects, or else its samples.</param>
internal readonly record struct Evidence(double Z, double Size)
{
    public static Evidence Of(int direction, double pValue, int size) => new(direction * NormalTail.Inverse(pValue), size);
}

/// <summary>
/// Stouffer's method, weighted by size as METAL does:
/// <code>
/// z = Σ √N·z / √ΣN      Q = Σ (z_k − z·√(N_k/ΣN))²      I² = 1 − (K − 1)/Q
/// </code>
/// </summary>
internal static class MetaAnalysis
{
    public static Column<int> Studies { get; } = Column.Count("studies", -1, "The screenings that scored it.", isRequired: true);

    public static Column<double> Z { get; } = Column.Number("z", "Their signed z values, weighted by the roots of their sizes.", "z");

    public static Column<double> Heterogeneity { get; } = Column.Number("heterogeneity", "I², from 0 to 1.", "I²");

    public static Column<double> WorstPValue { get; } =
        Column.Number("worstPValue", "The greatest p-value with any one study left out, or 1 if that loses the sign.", "Worst p");

    public static IReadOnlyList<Column> AllColumns { get; } =
    [Studies, Z, Columns.PValue, Columns.QValue, Heterogeneity, WorstPValue, Columns.Selected];

    /// <summary>Refuses a screening whose p-values are not those of one signed statistic.</summary>
    public static void Check(Run run)
    {
        if (!run.Method.TestsOneDirection || run.Options.Inference == InferenceMethod.None || run.Fit(0).Model?.Tested > 1)
        {
            throw new ScreeningException(
                "Only screenings with p-values and one direction can be combined: by 'rank-trend', or by 'moderated' of one effect. Screen again so."
            );
        }
    }

    public static int SizeOf(Run run) => run.Cohort.Subjects?.Count ?? run.Cohort.Samples;

    /// <param name="studies">Two or more.</param>
    public static void Write(IReadOnlyList<Evidence> studies, ScoreTable table, int row)
    {
        var size = studies.Sum(study => study.Size);
        var sum = studies.Sum(study => Math.Sqrt(study.Size) * study.Z);
        var z = sum / Math.Sqrt(size);
        var q = studies.Sum(study => Math.Pow(study.Z - (z * Math.Sqrt(study.Size / size)), 2));
        double Without(Evidence study)
        {
            var rest = (sum - (Math.Sqrt(study.Size) * study.Z)) / Math.Sqrt(size - study.Size);
            return rest * z > 0 ? NormalTail.Of(rest) : 1;
        }

        table.Of(Studies)[row] = studies.Count;
        table.Set(Z, row, z);
        table.Set(Columns.PValue, row, NormalTail.Of(z));
        table.Set(Heterogeneity, row, q > studies.Count - 1 ? 1 - ((studies.Count - 1) / q) : 0);
        table.Set(WorstPValue, row, studies.Max(Without));
    }

    /// <returns>The rows, best first.</returns>
    public static int[] Rank(ScoreTable table, double fdr) => PValueOrder.Of(table, fdr, row => -Math.Abs(table.NumberAt(Z, row)));
}
