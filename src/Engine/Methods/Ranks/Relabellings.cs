using MathNet.Numerics;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ranks;

/// <summary>
/// N, the number of ways to relabel the responses: no p-value is below 2/N. It is the product of each subject's distinct
/// orders of its responses, times the distinct orders of the responses of the subjects in which it never changes.
/// </summary>
internal sealed class Relabellings
{
    private int[] classSizes = [];
    private int[] steadySubjects = [];
    private int[] lastRows = [];
    private int[] earlierRows = [];

    public double LogCount(RankFit fit, ObservedRows seen)
    {
        Buffers.Grow(ref classSizes, fit.ClassCount);
        Buffers.Grow(ref steadySubjects, fit.ClassCount);
        Array.Clear(steadySubjects);
        var within = fit.Rows.HasSubjects ? LogOrdersWithinSubjects(fit, seen) : 0;
        for (var k = 0; !fit.Rows.HasSubjects && k < seen.Count; k++)
        {
            steadySubjects[fit.Classes[seen.RowAt(k)]] += (int)seen.Sizes[k];
        }

        var steady = 0;
        var repeats = 0.0;
        foreach (var count in steadySubjects)
        {
            steady += count;
            repeats += count > 1 ? SpecialFunctions.FactorialLn(count) : 0;
        }

        return within + SpecialFunctions.FactorialLn(steady) - repeats;
    }

    private double LogOrdersWithinSubjects(RankFit fit, ObservedRows seen)
    {
        ChainRows(fit.Rows.SubjectCount, seen.Subjects);
        var sum = 0.0;
        foreach (var last in lastRows.AsSpan(0, fit.Rows.SubjectCount))
        {
            var size = 0;
            for (var k = last; k >= 0; k = earlierRows[k])
            {
                classSizes[fit.Classes[seen.RowAt(k)]] += (int)seen.Sizes[k];
                size += (int)seen.Sizes[k];
            }

            sum += SpecialFunctions.FactorialLn(size);
            for (var k = last; k >= 0; k = earlierRows[k])
            {
                var code = fit.Classes[seen.RowAt(k)];
                steadySubjects[code] += classSizes[code] == size ? 1 : 0;
                sum -= SpecialFunctions.FactorialLn(classSizes[code]);
                classSizes[code] = 0;
            }
        }

        return sum;
    }

    /// <summary>Links each row to the one before it of the same subject.</summary>
    private void ChainRows(int subjects, ReadOnlySpan<int> subjectOf)
    {
        Buffers.Grow(ref lastRows, subjects);
        Buffers.Grow(ref earlierRows, subjectOf.Length);
        Array.Fill(lastRows, -1);
        for (var k = 0; k < subjectOf.Length; k++)
        {
            earlierRows[k] = lastRows[subjectOf[k]];
            lastRows[subjectOf[k]] = k;
        }
    }
}
