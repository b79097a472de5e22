using RobustScreening.Engine.Data;

namespace RobustScreening.Engine.Samples;

internal enum DropReason
{
    Omitted,
    Where,
    InNeitherGroup,
    Incomplete,
    ZeroTotal,
}

/// <param name="Rule">The request's own word for what dropped them.</param>
/// <param name="Samples">Where a rule dropped them on purpose, only the first few.</param>
internal sealed record DroppedSamples(DropReason Reason, string Rule, int[] Samples, int Count);

/// <summary>The samples that a question keeps, in its order, and those that each rule dropped.</summary>
internal sealed class SampleChoice
{
    private const int MostListed = 100;

    private readonly List<DroppedSamples> dropped = [];

    /// <param name="totals">Each sample's sum over the features, once it is known and where a sum of 0 is of no use.</param>
    public SampleChoice(Question question, SampleNeeds needs, double[]? totals = null)
    {
        var options = question.Options;
        CheckLengths(question);
        var order = question.Order ?? Sequence.Range(0, question.Response.Length);

        // The rules go through the input in its own order, which is the quick one to read their columns in.
        var isKept = new bool[question.Response.Length];
        foreach (var sample in order)
        {
            isKept[sample] = true;
        }

        if (options.OmitSamples.Count > 0)
        {
            var omitted = options.OmitSamples.ToHashSet();
            Keep(isKept, DropReason.Omitted, "'omitSamples'", sample => !omitted.Contains(sample));
        }

        foreach (var rule in options.Where)
        {
            Keep(isKept, DropReason.Where, $"'where' on '{rule.Name}'", Meets(rule));
        }

        if (options.Compare is not null)
        {
            var coded = question.Coding();
            Keep(isKept, DropReason.InNeitherGroup, "'compare'", sample =>
                double.IsNaN(question.Response[sample]) || !double.IsNaN(coded(sample))
            );
        }

        Keep(isKept, DropReason.Incomplete, Needs(options), IsComplete(question, needs));
        if (totals is not null)
        {
            Keep(isKept, DropReason.ZeroTotal, "a sum of 0", sample => totals[sample] != 0);
        }

        Rows = dropped.Count == 0 ? order : Array.FindAll(order, sample => isKept[sample]);
        RequireEnough(options, needs.Fewest);
    }

    /// <summary>For each kept sample, where it is in the input.</summary>
    public int[] Rows { get; }

    public IReadOnlyList<DroppedSamples> Dropped => dropped;

    private static string Needs(ScreeningOptions options)
    {
        string?[] needs =
        [
            "the response",
            options.Exposures.Count > 0 ? "an exposure" : null,
            options.Event is null ? null : "the event",
            options.Subject is null ? null : "the subject",
            options.Interaction is null ? null : "the interaction's variable",
        ];
        return string.Join(" or ", needs.OfType<string>());
    }

    private static Predicate<int> Meets(SampleRule rule)
    {
        // One label, which a batch asks of every cell for every type.
        if (rule is { In: [var only], NotIn: null, Min: null, Max: null })
        {
            return sample => rule.Values[sample] == only;
        }

        var wanted = rule.In?.ToHashSet();
        var unwanted = rule.NotIn?.ToHashSet() ?? [];
        return sample =>
        {
            var value = rule.Values[sample];
            var isInRange = value >= (rule.Min ?? double.NegativeInfinity) && value <= (rule.Max ?? double.PositiveInfinity);
            return isInRange && wanted?.Contains(value) != false && !unwanted.Contains(value);
        };
    }

    private static Predicate<int> IsComplete(Question question, SampleNeeds needs)
    {
        var options = question.Options;
        var mayBeInfinite = needs.KeepsInfinities && options.Event is null;
        double[][] others = [.. Beside(options).Select(column => column.Values)];
        return sample =>
        {
            var response = question.Response[sample];
            var isComplete = mayBeInfinite ? !double.IsNaN(response) : double.IsFinite(response);
            foreach (var column in others)
            {
                isComplete &= double.IsFinite(column[sample]);
            }

            return isComplete;
        };
    }

    private static IEnumerable<(string What, double[] Values)> Beside(ScreeningOptions options)
    {
        foreach (var exposure in options.Exposures.Where(exposure => !exposure.IsTotal))
        {
            yield return ("An exposure", exposure.Values);
        }

        if (options.Event is { } events)
        {
            yield return ("The event", events);
        }

        if (options.Subject is { } subjects)
        {
            yield return ("The subject", subjects);
        }

        if (options.Interaction is { } interaction)
        {
            yield return ("The interaction", interaction.Values);
        }
    }

    private static void CheckLengths(Question question)
    {
        var length = question.Response.Length;
        foreach (
            var (what, values) in Beside(question.Options).Concat(question.Options.Where.Select(rule => ($"'{rule.Name}'", rule.Values)))
        )
        {
            if (values.Length != length)
            {
                throw new ScreeningException($"{what} has {values.Length} values, but the response has {length}.");
            }
        }

        if (question.Options.OmitSamples.Any(sample => sample < 0 || sample >= length))
        {
            throw new ScreeningException($"'omitSamples' must hold places from 0 to {length - 1}.");
        }
    }

    private void Keep(bool[] isKept, DropReason reason, string rule, Predicate<int> keeps)
    {
        var mostListed = reason == DropReason.Incomplete ? int.MaxValue : MostListed;
        var listed = new List<int>();
        var lost = 0;
        for (var sample = 0; sample < isKept.Length; sample++)
        {
            if (isKept[sample] && !keeps(sample))
            {
                isKept[sample] = false;
                if (lost++ < mostListed)
                {
                    listed.Add(sample);
                }
            }
        }

        if (lost > 0)
        {
            dropped.Add(new DroppedSamples(reason, rule, [.. listed], lost));
        }
    }

    private void RequireEnough(ScreeningOptions options, int fewest)
    {
        if (Rows.Length >= fewest)
        {
            return;
        }

        if (
            dropped.TrueForAll(drop => drop.Reason == DropReason.Incomplete) && options is { Event: null, Subject: null, Interaction: null }
        )
        {
            var exposures = options.Exposures.Count > 0 ? " and every exposure" : "";
            throw new ScreeningException($"Only {Rows.Length} samples have a response{exposures}, and at least {fewest} are needed.");
        }

        var causes = dropped.Select(drop =>
            $"{(drop.Reason == DropReason.Incomplete ? "lack of " : "")}{drop.Rule} removed {drop.Count:N0}"
        );
        throw new ScreeningException(
            $"{(Rows.Length == 0 ? "No sample is" : $"Only {Rows.Length} samples are")} left, and at least {fewest} are needed: "
                + $"{string.Join("; ", causes.DefaultIfEmpty("there are no more"))}. Loosen the rule that removed too many."
        );
    }
}
