namespace RobustScreening.Engine.Samples;

/// <summary>One response with its options, on every sample of the input.</summary>
internal sealed record Question(double[] Response, ScreeningOptions Options)
{
    /// <summary>The samples to consider, in the order that breaks ties; by default all, as they come.</summary>
    public int[]? Order { get; init; }

    /// <summary>Features that the run screens for its other questions only: this one's response.</summary>
    public IReadOnlySet<int> OwnFeatures { get; init; } = new HashSet<int>();

    /// <summary>The response as it is screened: with <c>compare</c>, 1 for a case, 0 for the reference, and NaN for neither.</summary>
    public Func<int, double> Coding()
    {
        if (Options.Compare is not { } compare)
        {
            return sample => Response[sample];
        }

        // A class against the rest, which a batch of markers asks of every cell for every cluster.
        if (compare is { Case: [var only], Reference: null })
        {
            return sample => double.IsNaN(Response[sample]) ? double.NaN : Convert.ToInt32(Response[sample] == only);
        }

        var cases = compare.Case.ToHashSet();
        var references = compare.Reference?.ToHashSet();
        return sample =>
            Response[sample] switch
            {
                double.NaN => double.NaN,
                var value when cases.Contains(value) => 1,
                var value => references?.Contains(value) == false ? double.NaN : 0,
            };
    }
}
