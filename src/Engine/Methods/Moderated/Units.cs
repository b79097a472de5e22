using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// Samples that share their subject, response and interaction are averaged into one unit. A subject's units lie
/// together.
/// </summary>
internal sealed class Units
{
    public Units(Cohort cohort, Outcome outcome, double[]? interaction)
    {
        var subjects = cohort.Subjects?.Codes ?? Sequence.Range(0, cohort.Samples);
        int[] bySubject = [.. Enumerable.Range(0, cohort.Samples).OrderBy(sample => subjects[sample])];
        var (codes, count) = Coding.Of(bySubject.Length, k =>
            (subjects[bySubject[k]], outcome.Values[bySubject[k]], interaction?[bySubject[k]])
        );
        UnitOf = new int[cohort.Samples];
        Places = [.. Enumerable.Repeat(int.MaxValue, count)];
        foreach (var (sample, unit) in bySubject.Zip(codes))
        {
            UnitOf[sample] = unit;
            Places[unit] = Math.Min(Places[unit], cohort.Rows[sample]);
        }

        FirstSamples = SampleSets.Of(UnitOf, count).FirstSamples;
        Subjects = Array.ConvertAll(FirstSamples, sample => subjects[sample]);
        ArePaired = Subjects.Distinct().Count() < count;
    }

    public int Count => FirstSamples.Length;

    /// <summary>For each of the cohort's samples.</summary>
    public int[] UnitOf { get; }

    public int[] FirstSamples { get; }

    /// <summary>Where each first stands in the input, which settles exact ties.</summary>
    public int[] Places { get; }

    public int[] Subjects { get; }

    /// <summary>Whether any subject has more than one, so that the subjects join the model.</summary>
    public bool ArePaired { get; }

    public double[] Average(double[] column)
    {
        var means = new double[Count];
        Average(column, means, new int[Count], double.MaxValue);
        return means;
    }

    /// <summary>Each unit's mean of its values up to a size, and how many those are.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Average(ReadOnlySpan<double> column, Span<double> means, Span<int> counts, double largest)
    {
        means.Clear();
        counts.Clear();
        for (var sample = 0; sample < column.Length; sample++)
        {
            if (Math.Abs(column[sample]) <= largest)
            {
                // A running mean keeps equal values exact.
                var unit = UnitOf[sample];
                means[unit] += ++counts[unit] == 1 ? column[sample] : (column[sample] - means[unit]) / counts[unit];
            }
        }
    }
}
