namespace RobustScreening.Engine.Samples;

[Flags]
internal enum OutcomeKinds
{
    Numbers = 1,
    TwoGroups = 2,

    /// <summary>More than two, without an order.</summary>
    Classes = 4,

    /// <summary>Times to an event, some of them censored.</summary>
    Times = 8,
}

/// <summary>What a method asks of the samples and the response that it is given.</summary>
/// <param name="Outcomes">Those that it takes.</param>
internal sealed record SampleNeeds(OutcomeKinds Outcomes = OutcomeKinds.Numbers | OutcomeKinds.TwoGroups)
{
    public const int UsualFewest = 5;

    public int Fewest { get; init; } = UsualFewest;

    /// <summary>Whether ±Inf is an extreme value rather than a gap.</summary>
    public bool KeepsInfinities { get; init; }

    public bool Takes(OutcomeKinds kind) => Outcomes.HasFlag(kind);
}
