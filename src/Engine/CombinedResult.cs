namespace RobustScreening.Engine;

/// <summary>One feature's evidence over several studies.</summary>
public sealed record CombinedResult
{
    /// <summary>Its name.</summary>
    public required string Feature { get; init; }

    /// <summary>How many scored it.</summary>
    public int Studies { get; init; }

    /// <summary>Their signed z values, weighted by the roots of their sizes.</summary>
    public double Z { get; init; }

    /// <summary>The two-sided tail of <see cref="Z"/>.</summary>
    public double PValue { get; init; }

    /// <summary>The Benjamini–Hochberg adjustment over the combined features.</summary>
    public double QValue { get; init; }

    /// <summary>I², from 0 to 1.</summary>
    public double Heterogeneity { get; init; }

    /// <summary>The greatest p-value with any one study left out, or 1 if that loses the sign.</summary>
    public double WorstPValue { get; init; }

    /// <summary>Whether its q-value is within the false discovery rate.</summary>
    public bool Selected { get; init; }
}
