namespace RobustScreening.Engine.Data;

/// <summary>The size of a dataset, and which of its features a run may screen.</summary>
internal sealed record FeatureSet(int Count, int Samples)
{
    public IReadOnlySet<int> LeftOut { get; init; } = new HashSet<int>();

    /// <summary>The share of the cells that are not 0, where that is known.</summary>
    public double Density { get; init; } = 1;

    /// <summary>What a feature takes in the store that it is read from; 0 in memory.</summary>
    public double BytesPerFeature { get; init; }

    /// <summary>Whether the features are known to need no sort.</summary>
    public bool AreGenotypes { get; init; }

    /// <summary>
    /// Where the features are scores of sets: what a prior's trend follows, in place of their means.
    /// </summary>
    public double[]? Levels { get; init; }

    public int Candidates => Count - LeftOut.Count;

    public int[] CandidatesIn(int first, int count) => [.. Enumerable.Range(first, count).Where(index => !LeftOut.Contains(index))];
}
