using RobustScreening.Engine.Data;

namespace RobustScreening.Engine.Samples;

/// <summary>
/// The sums of the samples that share their subject, response and interaction, which take the samples' place in
/// a run.
/// </summary>
internal sealed class Pools
{
    public const int UsualLeast = 10;

    /// <param name="input">The data that is summed.</param>
    public Pools(Question question, SampleNeeds needs, FeatureSet input)
    {
        var options = question.Options;
        Input = input;
        Least = options.MinPooled ?? UsualLeast;
        Choice = new SampleChoice(question, needs);
        int[] rows = [.. Choice.Rows.Order()];
        var response = question.Coding();
        var (codes, count) = Coding.Of(rows.Length, k =>
            (options.Subject![rows[k]], response(rows[k]), options.Interaction?.Values[rows[k]])
        );
        var all = SampleSets.Of(codes, count);
        var bySize = Enumerable.Range(0, count).ToLookup(pool => all.Sizes[pool] >= Least);
        Small = [.. bySize[false].Select(pool => (rows[all.FirstSamples[pool]], all.Sizes[pool]))];
        Sizes = [.. bySize[true].Select(pool => all.Sizes[pool])];
        FirstSamples = [.. bySize[true].Select(pool => rows[all.FirstSamples[pool]])];
        RequireEnough(all.Sizes, Array.ConvertAll(all.FirstSamples, k => response(rows[k])));

        var renumbered = bySize[true].Index().ToDictionary(pool => pool.Item, pool => pool.Index);
        var kept = Array.FindAll(Sequence.Range(0, rows.Length), k => all.Sizes[codes[k]] >= Least);
        Members = new Membership(Array.ConvertAll(kept, k => rows[k]), Array.ConvertAll(kept, k => renumbered[codes[k]]), Sizes.Length);
        Question = Pooled(question);
    }

    public FeatureSet Input { get; }

    /// <summary>The fewest samples that a pool may have.</summary>
    public int Least { get; }

    /// <summary>Of the samples, before they were pooled.</summary>
    public SampleChoice Choice { get; }

    public Membership Members { get; }

    public int[] Sizes { get; }

    /// <summary>Each pool's first sample in the input. They ascend.</summary>
    public int[] FirstSamples { get; }

    /// <summary>The pools that were dropped.</summary>
    public IReadOnlyList<(int FirstSample, int Size)> Small { get; }

    /// <summary>With a value for each pool.</summary>
    public Question Question { get; }

    public FeatureSet Features =>
        new(Input.Count, Sizes.Length) { LeftOut = Input.LeftOut, BytesPerFeature = Input.BytesPerFeature > 0 ? 4 * Sizes.Length : 0 };

    public double[] Sum(double[] column)
    {
        var sums = new double[Sizes.Length];
        foreach (var (sample, pool) in Members.Samples.Zip(Members.Pools))
        {
            sums[pool] += column[sample];
        }

        return sums;
    }

    private void RequireEnough(int[] sizes, double[] responses)
    {
        var groups = responses.Where((_, pool) => sizes[pool] >= Least).Distinct().Count();
        if (groups < Math.Min(2, responses.Distinct().Count()))
        {
            var lack = groups == 0 ? "No pool has" : "Only one group has pools of";
            var largest = groups == 0 ? $": the largest has {sizes.Max():N0}" : "";
            throw new ScreeningException(
                $"{lack} the {Least:N0} samples that 'minPooled' asks for{largest}. Lower it, or check 'subject'."
            );
        }
    }

    private Question Pooled(Question question)
    {
        var options = question.Options;
        double[] Shared(double[] column) => Array.ConvertAll(FirstSamples, sample => column[sample]);
        var response = question.Coding();
        return question with
        {
            Response = Array.ConvertAll(FirstSamples, sample => response(sample)),
            Order = null,
            Options = options with
            {
                Pool = null,
                MinPooled = null,
                Where = [],
                OmitSamples = [],
                Compare = options.Compare is null ? null : new GroupComparison([1], [0]),
                Subject = Shared(options.Subject!),
                Interaction = options.Interaction is { } interaction ? interaction with { Values = Shared(interaction.Values) } : null,
                Exposures =
                [
                    .. options.Exposures.Select(exposure => exposure.IsTotal ? exposure : exposure with { Values = Averaged(exposure) }),
                ],
            },
        };
    }

    /// <summary>Differences from the first value are averaged, so that a value which all share stays exact.</summary>
    private double[] Averaged(Exposure exposure)
    {
        var firsts = Array.ConvertAll(FirstSamples, sample => exposure.Values[sample]);
        var differences = new double[firsts.Length];
        foreach (var (sample, pool) in Members.Samples.Zip(Members.Pools))
        {
            var difference = exposure.Values[sample] - firsts[pool];
            if (exposure.IsCategorical && difference != 0)
            {
                var name = exposure.Name is null ? "A categorical exposure" : $"The exposure '{exposure.Name}'";
                throw new ScreeningException(
                    $"{name} varies within a pool, whose sum can have only one label. Leave it out, or screen each of its labels apart with 'within'."
                );
            }

            differences[pool] += difference;
        }

        return [.. firsts.Select((first, pool) => first + (differences[pool] / Sizes[pool]))];
    }
}
