namespace RobustScreening.Engine.Samples;

internal enum TermRole
{
    Constant,
    Exposure,
    Subject,
    Response,
    Interaction,
}

/// <summary>A named part of a linear model, with its columns on the samples.</summary>
internal sealed record Term(string Name, TermRole Role, IReadOnlyList<double[]> Columns)
{
    /// <summary>Whether the test is of these columns, beyond all that are not marked.</summary>
    public bool IsTested { get; init; }

    public static Term Constant(int samples) =>
        new(
            "the constant",
            TermRole.Constant,
            [
                [.. Enumerable.Repeat(1.0, samples)],
            ]
        );

    /// <summary>A column for each value but the reference, which by default is the least.</summary>
    public static Term Indicators(string name, TermRole role, double[] values, double? reference = null)
    {
        double[] levels = [.. values.Distinct().Order()];
        return new(
            name,
            role,
            [
                .. levels
                    .Where(level => level != (reference ?? levels[0]))
                    .Select(level => Array.ConvertAll(values, value => value == level ? 1.0 : 0)),
            ]
        );
    }
}
