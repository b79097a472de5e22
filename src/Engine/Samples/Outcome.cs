using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>A response on a cohort's samples: numbers, classes, or times with their events.</summary>
internal sealed class Outcome
{
    private SampleBits? cases;

    public Outcome(Question question, Cohort cohort, SampleNeeds needs)
    {
        Values = Array.ConvertAll(cohort.Rows, question.Coding().Invoke);
        Uploaded = question.Response;
        Distinct = Coding.CountDistinct(Values);
        OwnFeatures = question.OwnFeatures;
        if (question.Options.Unordered && Distinct == 2)
        {
            // Codes of classes are no amounts, whichever two are left.
            var later = Values.Max();
            Values = Array.ConvertAll(Values, code => code == later ? 1.0 : 0);
        }

        if (Distinct == 1)
        {
            throw new ScreeningException(
                question.Options.Compare is null
                    ? "The response has the same value in every sample that is kept. Choose one that varies."
                    : $"No sample is left in the {(Values[0] == 1 ? "reference" : "case")} group of 'compare'. "
                        + "Check its labels, 'where', and the gaps in the exposures."
            );
        }

        Events = question.Options.Event is { } events ? ReadEvents(cohort.Take(events)) : null;
        Kind = (Events, Distinct) switch
        {
            (not null, _) => OutcomeKinds.Times,
            (_, 2) => OutcomeKinds.TwoGroups,
            _ => needs.Takes(OutcomeKinds.Numbers) && !question.Options.Unordered ? OutcomeKinds.Numbers : OutcomeKinds.Classes,
        };
        if (!needs.Takes(Kind))
        {
            throw new ScreeningException(
                $"The response has {Distinct} classes without an order, which '{question.Options.Method}' cannot take. Use 'moderated' or 'mv'."
            );
        }

        if (!needs.Takes(OutcomeKinds.Numbers) && IsUnordered && 2 * Distinct > cohort.Samples)
        {
            throw new ScreeningException(
                $"The method '{question.Options.Method}' needs a response of classes, but this one has {Distinct} values in {cohort.Samples} samples. Use 'rc'."
            );
        }
    }

    public OutcomeKinds Kind { get; }

    public double[] Values { get; }

    /// <summary>The column before <c>compare</c> coded it, on every sample of the input.</summary>
    public double[] Uploaded { get; }

    public int Distinct { get; }

    /// <summary>For survival, whether each time ended in the event.</summary>
    public bool[]? Events { get; }

    /// <summary>Whether the values are more than two classes without an order.</summary>
    public bool IsUnordered => Kind == OutcomeKinds.Classes;

    /// <summary>The higher value is then the case.</summary>
    public bool IsTwoGroups => Kind == OutcomeKinds.TwoGroups;

    /// <summary>For two groups.</summary>
    public SampleBits Cases => cases ??= FindCases();

    /// <summary>The response as the tested term of a linear model; null for times, which no such model fits.</summary>
    public Term? Term =>
        Kind switch
        {
            OutcomeKinds.Times => null,
            OutcomeKinds.Classes => Term.Indicators("the response", TermRole.Response, Values) with { IsTested = true },
            _ => new Term("the response", TermRole.Response, [Values]) { IsTested = true },
        };

    public IReadOnlySet<int> OwnFeatures { get; }

    public static ScreeningException WhollyExplained() =>
        new("The exposures explain the response wholly, which leaves nothing for a feature to explain. Choose other exposures.");

    public int SamplesWith(double value) => VectorMath.CountEqual(Values, value);

    private SampleBits FindCases()
    {
        var highest = Values.Max();
        return new SampleBits(Values.Length, sample => Values[sample] == highest);
    }

    private bool[] ReadEvents(double[] codes)
    {
        if (Array.Exists(codes, code => code is not (0 or 1)))
        {
            throw new ScreeningException("The event must be 1 where it came and 0 where the time is censored.");
        }

        if (Values.Min() is < 0 and var earliest)
        {
            throw new ScreeningException(
                $"With 'event' the response is a time, but it has the negative value {earliest}. Correct it, or drop it with 'where'."
            );
        }

        return codes.Contains(1)
            ? Array.ConvertAll(codes, code => code == 1)
            : throw new ScreeningException(
                "There are no events among the samples kept: every time is censored. Check 'event' and 'eventValues'."
            );
    }
}
