namespace RobustScreening.Domain.Datasets;

/// <summary>A column that can be a response or an exposure. It has numbers, with NaN for gaps, or labels, with null.</summary>
internal sealed record Variable(string Name, double[]? Numbers, string?[]? Labels)
{
    public int Missing => Numbers?.Count(double.IsNaN) ?? Labels!.Count(label => label is null);

    public int Distinct => Numbers?.Where(number => !double.IsNaN(number)).Distinct().Count() ?? Levels.Count;

    /// <summary>The labels that occur, in ordinal order.</summary>
    public IReadOnlyList<string> Levels => [.. (Labels ?? []).OfType<string>().Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The values at these places; a negative place gives a gap.</summary>
    public Variable Take(int[] places) =>
        new(
            Name,
            Numbers is null ? null : Array.ConvertAll(places, place => place < 0 ? double.NaN : Numbers[place]),
            Labels is null ? null : Array.ConvertAll(places, place => place < 0 ? null : Labels[place])
        );

    public bool HasSameValues(Variable other) =>
        (Numbers ?? []).SequenceEqual(other.Numbers ?? []) && (Labels ?? []).SequenceEqual(other.Labels ?? []);
}
