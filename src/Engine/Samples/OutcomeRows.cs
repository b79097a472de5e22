using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>
/// The rows on which an outcome's fits are made. A row is a sample; or, where many samples share their subject, exposures
/// and response, all the samples that do. A column that is constant within rows then stands as its value times the root of
/// the row's size, which keeps every inner product. So twenty clusters of a million cells cost two rows each, and a sparse
/// feature only its non-zeros.
/// </summary>
internal sealed class OutcomeRows
{
    // Summing a column into rows costs more than a few vector loops over it, so it pays only where it saves many.
    private const int FewestToGroup = 512;
    private const int LeastSaving = 4;

    // Eight columns of more samples would leave a core's cache.
    private const int MostForLanes = 8192;

    private readonly int[] firstSamples = [];

    /// <param name="mayGroup">False keeps a row for each sample, for methods that take their features dense.</param>
    public OutcomeRows(Cohort cohort, Outcome outcome, bool mayGroup)
    {
        Outcome = outcome;
        Samples = cohort.Samples;
        Count = Samples;
        Sets = mayGroup ? FewSets(cohort, outcome) : null;
        if (Sets is { FirstSamples: var firsts })
        {
            var strata = cohort.Strata.Codes;
            (RowOfSet, Count) = Coding.Of(Sets.Count, set =>
                (strata[firsts[set]], outcome.Events?[firsts[set]], outcome.Values[firsts[set]])
            );
            firstSamples = new int[Count];
        }

        Sizes = new double[Count];
        Array.Fill(Sizes, IsGrouped ? 0 : 1);
        for (var set = RowOfSet.Length - 1; set >= 0; set--)
        {
            Sizes[RowOfSet[set]] += Sets!.Sizes[set];
            firstSamples[RowOfSet[set]] = Sets.FirstSamples[set];
        }

        Roots = IsGrouped ? Array.ConvertAll(Sizes, Math.Sqrt) : Sizes;
        Subjects = cohort.Subjects is { } subjects ? Pick(subjects.Codes) : [];
        SubjectCount = cohort.Subjects?.Count ?? 0;
        TakesNonZeros = mayGroup && !IsGrouped && !HasSubjects && Samples >= FewestToGroup;
        TakesLanes = mayGroup && !IsGrouped && !HasSubjects && Samples <= MostForLanes;
        Plain = Compress(cohort.Plain);

        var response = Pick(outcome.Values);
        var highest = response.Max();
        Cases = outcome.IsTwoGroups ? Array.ConvertAll(response, value => value == highest ? 1.0 : 0) : [];
        if (outcome.Term is { Columns.Count: 1 } && Array.TrueForAll(response, double.IsFinite))
        {
            var mean = VectorMath.Mean(outcome.Values);
            CentredResponse = Weigh(Array.ConvertAll(response, value => value - mean));
            Effect = new EffectFit(Count, Plain.Columns);
            Effect.Fit(this, ObservedRows.All(this));
        }
    }

    public Outcome Outcome { get; }

    public int Samples { get; }

    public int Count { get; }

    /// <summary>Each lies within one row; null where every sample is a row.</summary>
    public SampleSets? Sets { get; }

    public int[] RowOfSet { get; } = [];

    public bool IsGrouped => Sets is not null;

    /// <summary>
    /// Whether a sparse feature can be fitted by a <see cref="SparseFit"/>: there are many samples, each a row and
    /// a subject of its own.
    /// </summary>
    public bool TakesNonZeros { get; }

    /// <summary>Whether dense features without gaps can be fitted eight at a time, by a <see cref="LaneFit"/>.</summary>
    public bool TakesLanes { get; }

    public double[] Sizes { get; }

    public double[] Roots { get; }

    /// <summary>Each row's subject; empty where samples are independent.</summary>
    public int[] Subjects { get; }

    public int SubjectCount { get; }

    public bool HasSubjects => SubjectCount > 0;

    /// <summary>For two groups, 1 in the rows of cases and 0 in the others.</summary>
    public double[] Cases { get; }

    public Basis Plain { get; }

    public double[] CentredResponse { get; } = [];

    /// <summary>The fit for complete features; null where the outcome has no least-squares effect.</summary>
    public EffectFit? Effect { get; }

    /// <summary>About how many rows there will be, before they are worked out.</summary>
    public static int Estimate(Cohort cohort, Outcome outcome)
    {
        var most = cohort.Samples < FewestToGroup ? cohort.Samples : (long)cohort.Strata.Count * outcome.Distinct;
        return LeastSaving * most <= cohort.Samples ? (int)most : cohort.Samples;
    }

    /// <summary>Each row's value of a column that is constant within rows.</summary>
    public T[] Pick<T>(T[] column) => IsGrouped ? Array.ConvertAll(firstSamples, sample => column[sample]) : column;

    public double[] Weigh(double[] byRow) => IsGrouped ? [.. byRow.Select((value, row) => value * Roots[row])] : byRow;

    public Basis Compress(Basis bySample)
    {
        if (!IsGrouped)
        {
            return bySample;
        }

        var byRow = new Basis(Count, bySample.Columns);
        byRow.Restrict(bySample, firstSamples, Roots);
        return byRow;
    }

    private static SampleSets? FewSets(Cohort cohort, Outcome outcome)
    {
        var n = cohort.Samples;
        if (n < FewestToGroup || LeastSaving * Math.Max(cohort.Strata.Count, outcome.Distinct) > n)
        {
            return null;
        }

        var sets = cohort.SetsOf(outcome);
        return LeastSaving * sets.Count <= n ? sets : null;
    }
}
