using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Regression;

namespace RobustScreening.Engine.Samples;

/// <summary>The samples kept, with their subjects and exposures: all of a screening that no response or feature bears on. Threads share it.</summary>
internal sealed class Cohort : SampleSubset
{
    private readonly Lock gate = new();
    private readonly Lazy<(int[] Codes, int Count)> strata;
    private readonly Dictionary<double[], SampleSets> sets = [];
    private readonly Dictionary<double[], int[]> firsts = [];
    private Basis? basis;
    private Basis? plain;

    /// <param name="options">With every default filled in.</param>
    /// <param name="totals">For the exposure <see cref="Exposure.Total"/>; null before the pass that finds them.</param>
    public Cohort(int[] rows, int inputSamples, ScreeningOptions options, DesignKind kind, double[]? totals)
        : base(rows, inputSamples)
    {
        Subjects = options.Subject is { } subjects ? Subjects.Of(Take(subjects)) : null;
        Exposures =
        [
            .. options.Exposures.Select(exposure =>
                exposure with
                {
                    Values = exposure.IsTotal ? LogTotals(totals) : Take(exposure.Values),
                }
            ),
        ];
        Design = Exposures.Count > 0 ? new Design(Exposures, kind, options.BasisSize ?? 4) : null;
        strata = new(FindStrata);
    }

    public Subjects? Subjects { get; }

    /// <summary>On the kept samples.</summary>
    public IReadOnlyList<Exposure> Exposures { get; }

    /// <summary>The method's own; null without exposures.</summary>
    public Design? Design { get; }

    /// <summary>Samples with one code have the same subject and exposures.</summary>
    public (int[] Codes, int Count) Strata => strata.Value;

    /// <summary>The plain design W: the constant, indicators for the exposures that are said to be categorical, and the others as they are.</summary>
    public IEnumerable<Term> PlainTerms =>
        Exposures.Select(exposure => TermOf(exposure, DesignKind.Plain, basisSize: 0)).Prepend(Term.Constant(Samples));

    /// <summary>Of <see cref="PlainTerms"/>.</summary>
    public Basis Plain
    {
        get
        {
            lock (gate)
            {
                return plain ??= Basis.Of(Samples, [.. PlainTerms.SelectMany(term => term.Columns)]);
            }
        }
    }

    /// <summary>Whether the method's design has indicators for the exposure, as it has for one with few values.</summary>
    public bool TakesAsLabels(int exposure) => Design!.IsCategorical[exposure];

    /// <summary>Of the method's design, or of the constant alone.</summary>
    public Basis FitDesign(CancellationToken cancellation)
    {
        lock (gate)
        {
            return basis ??= Design is null
                ? Plain
                : Basis.Of(Samples, Design.Evaluate([.. Exposures.Select(exposure => exposure.Values)]), cancellation);
        }
    }

    /// <summary>Of the design that one exposure would make alone.</summary>
    public Basis BasisOf(Exposure exposure) =>
        Basis.Of(Samples, [.. Term.Constant(Samples).Columns, .. TermOf(exposure, DesignKind.Splines, basisSize: 4).Columns]);

    /// <summary>Outcomes that are coded from one column get one instance.</summary>
    public SampleSets SetsOf(Outcome outcome)
    {
        lock (gate)
        {
            if (!sets.TryGetValue(outcome.Uploaded, out var found))
            {
                var response = Take(outcome.Uploaded);
                var stratum = Strata.Codes;
                var (codes, count) = Coding.Of(Samples, sample =>
                    ((2 * stratum[sample]) + (outcome.Events?[sample] == true ? 1 : 0), response[sample])
                );
                sets[outcome.Uploaded] = found = SampleSets.Of(codes, count);
            }

            return found;
        }
    }

    /// <summary>For each value of a column of the input, the position of the first sample that has it. A batch's outcomes share them.</summary>
    public int[] FirstWithEach(double[] column)
    {
        lock (gate)
        {
            if (!firsts.TryGetValue(column, out var found))
            {
                firsts[column] = found = [.. Enumerable.Range(0, Samples).DistinctBy(position => column[Rows[position]])];
            }

            return found;
        }
    }

    /// <summary>Refuses a design that leaves too few samples beside it, and returns the fewest on which a feature can be scored.</summary>
    public int RequireSamplesFor(Basis design)
    {
        var fewest = SampleNeeds.UsualFewest + (Design is null ? 0 : design.Columns);
        return Samples >= fewest
            ? fewest
            : throw new ScreeningException(
                $"Only {Samples} samples have a response and every exposure, and a design of {design.Columns} columns needs {fewest}. "
                    + "Use fewer exposures or a smaller 'basisSize'."
            );
    }

    private static Term TermOf(Exposure exposure, DesignKind kind, int basisSize) =>
        new(exposure.Name ?? "an exposure", TermRole.Exposure, new Design([exposure], kind, basisSize).Evaluate([exposure.Values])[1..]);

    // Until the totals are known, noise stands in for them, which makes a design of the right size.
    private double[] LogTotals(double[]? totals) =>
        Array.ConvertAll(Rows, row => totals is null ? new DrawSource(0, row).NextUniform() : Math.Log(totals[row]));

    private (int[] Codes, int Count) FindStrata()
    {
        var found = (Codes: Subjects?.Codes ?? new int[Samples], Count: Subjects?.Count ?? 1);
        foreach (var exposure in Exposures.TakeWhile(_ => found.Count < Samples))
        {
            var before = found.Codes;
            found = Coding.Of(Samples, sample => (before[sample], exposure.Values[sample]));
        }

        return found;
    }
}
