namespace RobustScreening.Engine.Samples;

/// <summary>How many independent subjects a question rests on.</summary>
/// <param name="Subjects">Of the smaller of two groups, or else in all.</param>
internal sealed record StudySize(int Subjects, bool IsTwoGroups)
{
    /// <summary>Below this, ranks cannot show enough.</summary>
    public int Enough => IsTwoGroups ? 8 : 16;

    public bool IsSmall => Subjects < Enough;

    public static StudySize Of(Question question, int[] rows)
    {
        var response = Array.ConvertAll(rows, question.Coding().Invoke);
        int CountSubjects(Func<double, bool> isInGroup) =>
            question.Options.Subject is { } subjects
                ? rows.Where((_, place) => isInGroup(response[place])).Select(sample => subjects[sample]).Distinct().Count()
                : response.Count(isInGroup);
        return Coding.CountDistinct(response) == 2
            ? new(Math.Min(CountSubjects(value => value == response[0]), CountSubjects(value => value != response[0])), IsTwoGroups: true)
            : new(CountSubjects(_ => true), IsTwoGroups: false);
    }
}
