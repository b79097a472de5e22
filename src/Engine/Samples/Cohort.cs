using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Numerics.Regression;

namespace RobustScreening.Engine.Samples;

/// <summary>The samples kept, with their subjects and exposures: all of a screening that no response or feature bears on. Threads share it.</summary>
internal sealed class Cohort
{
    private readonly Lock gate = new();
    private readonly Lazy<(int[] Codes, int Count)> strata;
    private readonly Dictionary<double[], SampleSets> sets = [];
    private Basis? basis;
    private Basis? plain;

    /// <param name="options">With every default filled in.</param>
    /// <param name="totals">For the exposure <see cref="Exposure.Total"/>; null before the pass that finds them.</param>
    public Cohort(int[] rows, int inputSamples, ScreeningOptions options, DesignKind kind, double[]? totals)
    {
        Rows = rows;
        InputSamples = inputSamples;
        Places = new int[inputSamples];
        Array.Fill(Places, -1);
        IsWholeInput = rows.Length == inputSamples;
        for (var position = 0; position < rows.Length; position++)
        {
            Places[rows[position]] = position;
            IsWholeInput &= rows[position] == position;
        }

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

    /// <summary>For each kept sample, where it is in the input.</summary>
    public int[] Rows { get; }

    /// <summary>For each sample of the input, its position among the kept, or −1.</summary>
    public int[] Places { get; }

    public int Samples => Rows.Length;

    public int InputSamples { get; }

    /// <summary>Whether it has every sample, in the input's order.</summary>
    public bool IsWholeInput { get; }

    public Subjects? Subjects { get; }

    /// <summary>On the kept samples.</summary>
    public IReadOnlyList<Exposure> Exposures { get; }

    /// <summary>The method's own; null without exposures.</summary>
    public Design? Design { get; }

    /// <summary>Samples with one code have the same subject and exposures.</summary>
    public (int[] Codes, int Count) Strata => strata.Value;

    /// <summary>Of the plain design W: the constant, indicators for the exposures that are said to be categorical, and the others as they are.</summary>
    public Basis Plain
    {
        get
        {
            lock (gate)
            {
                return plain ??= BasisOf(
                    Design is null ? null : new Design(Exposures, DesignKind.Linear, basisSize: 0),
                    CancellationToken.None
                );
            }
        }
    }

    /// <summary>Of the method's design, or of the constant alone.</summary>
    public Basis FitDesign(CancellationToken cancellation)
    {
        lock (gate)
        {
            return basis ??= Design is null ? Plain : BasisOf(Design, cancellation);
        }
    }

    /// <summary>Of the design that one exposure would make alone.</summary>
    public Basis BasisOf(int exposure) =>
        Basis.Of(
            Samples,
            new Design([Exposures[exposure]], DesignKind.Splines, basisSize: 4).Evaluate([Exposures[exposure].Values]),
            CancellationToken.None
        );

    /// <summary>Outcomes that are coded from one column get one instance.</summary>
    public SampleSets SetsOf(Outcome outcome)
    {
        lock (gate)
        {
            if (!sets.TryGetValue(outcome.Uploaded, out var found))
            {
                sets[outcome.Uploaded] = found = SampleSets.Of(this, Take(outcome.Uploaded), outcome.Events);
            }

            return found;
        }
    }

    public double[] Take(double[] column) => Array.ConvertAll(Rows, row => column[row]);

    /// <summary>Refuses a design that leaves too few samples beside it, and returns the fewest on which a feature can be scored.</summary>
    public int RequireSamplesFor(Basis design)
    {
        var fewest = SampleChoice.Fewest + (Design is null ? 0 : design.Columns);
        return Samples >= fewest
            ? fewest
            : throw new ScreeningException(
                $"Only {Samples} samples have a response and every exposure, and a design of {design.Columns} columns needs {fewest}. "
                    + "Use fewer exposures or a smaller 'basisSize'."
            );
    }

    private Basis BasisOf(Design? design, CancellationToken cancellation) =>
        Basis.Of(
            Samples,
            design?.Evaluate([.. Exposures.Select(exposure => exposure.Values)])
                ??
                [
                    [.. Enumerable.Repeat(1.0, Samples)],
                ],
            cancellation
        );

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
