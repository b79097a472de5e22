using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// The model's columns on the units. The constant and the subjects are not among them: a fit takes those out
/// block by block, so a thousand pairs cost no more than their cells.
/// </summary>
internal sealed class UnitModel
{
    private readonly double[] response;
    private readonly double[]? labels;
    private readonly bool hasGroups;

    public UnitModel(Cohort cohort, Outcome outcome, Interaction? interaction)
    {
        var values = interaction is null ? null : cohort.Take(interaction.Values);
        Units = new Units(cohort, outcome, values);
        response = Array.ConvertAll(Units.FirstSamples, sample => outcome.Values[sample]);
        labels = interaction?.IsCategorical == true ? Array.ConvertAll(Units.FirstSamples, sample => values![sample]) : null;
        hasGroups = outcome.IsTwoGroups || outcome.IsUnordered;
        Blocks = Units.ArePaired ? Units.Subjects : new int[Units.Count];

        List<Term> terms = [.. cohort.PlainTerms.Where(term => term.Role != TermRole.Constant)];
        terms.AddRange(interaction is null ? [outcome.Term!] : Crossed(outcome.Term!, interaction, values!));
        double[][] ColumnsOf(bool areTested) =>
            [.. terms.Where(term => term.IsTested == areTested).SelectMany(term => term.Columns).Select(Units.Average)];
        RequireFewColumns(terms);
        Untested = ColumnsOf(areTested: false);
        Tested = ColumnsOf(areTested: true);

        var whole = new UnitDesign(this, [.. Enumerable.Repeat(1.0, Units.Count)]);
        whole.Fit(Sequence.Range(0, Units.Count));
        Tested = [.. Tested.Where((_, column) => whole.KeepsTested[column])];
        RequireTest(whole, interaction is not null);
    }

    public Units Units { get; }

    /// <summary>For each unit, the block that has a mean of its own: its subject, or all of them.</summary>
    public int[] Blocks { get; }

    public double[][] Untested { get; }

    /// <summary>Without those that are redundant over all units.</summary>
    public double[][] Tested { get; }

    public ModelFacts Facts(double[] weights)
    {
        var all = Enumerable.Range(0, Units.Count);
        int[] Alone<TKey>(Func<int, TKey> key) =>
            [.. all.GroupBy(key).Where(units => units.Count() == 1).Select(units => Units.FirstSamples[units.First()])];
        var lone = Units.ArePaired ? Alone(unit => Units.Subjects[unit]) : [];
        return new ModelFacts(Units.Count, Tested.Length, Array.ConvertAll(Units.UnitOf, unit => weights[unit]))
        {
            PairedSubjects = Units.ArePaired ? Units.Subjects.Distinct().Count() - lone.Length : 0,
            LoneSubjects = lone,
            LoneUnits = hasGroups ? Alone(unit => (response[unit], labels?[unit])) : [],
        };
    }

    /// <summary>The response and the variable, and as the tested term their products.</summary>
    private static Term[] Crossed(Term response, Interaction interaction, double[] values)
    {
        if (values.Distinct().Count() == 1)
        {
            throw new ScreeningException(
                "The variable of 'interaction' has one value in the samples that are kept. Check 'where', or leave it out."
            );
        }

        if (interaction.Reference is { } reference && !values.Contains(reference))
        {
            throw new ScreeningException(
                "No sample that is kept has the label of 'interaction.reference'. Check 'where', or name another."
            );
        }

        var mean = values.Average();
        var variable = interaction.IsCategorical
            ? Term.Indicators("the interaction's variable", TermRole.Interaction, values, interaction.Reference)
            : new Term("the interaction's variable", TermRole.Interaction, [Array.ConvertAll(values, value => value - mean)]);
        RequireFewColumns([response, variable], response.Columns.Count * (long)variable.Columns.Count);
        var products = from first in response.Columns from second in variable.Columns select first.Zip(second, (a, b) => a * b).ToArray();
        return
        [
            response with
            {
                IsTested = false,
            },
            variable,
            new Term("the interaction", TermRole.Interaction, [.. products]) { IsTested = true },
        ];
    }

    private static void RequireFewColumns(List<Term> terms, long more = 0)
    {
        var columns = more + terms.Sum(term => term.Columns.Count);
        if (columns > Design.MaxColumns)
        {
            throw new ScreeningException(
                $"The model would have {columns:N0} columns, most of them for {terms.MaxBy(term => term.Columns.Count)!.Name}, and {Design.MaxColumns} is the most. Merge labels, or keep fewer with 'where'."
            );
        }
    }

    private void RequireTest(UnitDesign whole, bool hasInteraction)
    {
        if (Tested.Length == 0)
        {
            throw hasInteraction
                ? new ScreeningException(
                    "The interaction leaves nothing to test: a combination of the response and its variable has no samples, or the exposures or subjects explain it. Each group needs samples at two values of the variable; else leave 'interaction' out."
                )
            : Units.ArePaired
                ? new ScreeningException(
                    "The subjects and exposures explain the response wholly, which leaves nothing to test. Leave out the exposure that follows it, or check 'subject'."
                )
            : Outcome.WhollyExplained();
        }

        if (whole.Degrees < 1)
        {
            var units =
                Units.Count == Units.UnitOf.Length
                    ? $"{Units.Count} samples"
                    : $"{Units.UnitOf.Length:N0} samples, averaged by subject into {Units.Count},";
            throw new ScreeningException(
                $"There are no replicates: the {units} leave no degree of freedom beside the model, so noise cannot be measured. Add samples from more subjects, or use fewer exposures."
            );
        }
    }
}
