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
        var response = question.Coding();
        int CountSubjects(IEnumerable<int> samples) =>
            question.Options.Subject is { } subjects ? samples.Select(sample => subjects[sample]).Distinct().Count() : samples.Count();
        var isTwoGroups = rows.Select(response).Distinct().Take(3).Count() == 2;
        return new StudySize(isTwoGroups ? rows.GroupBy(response).Min(CountSubjects) : CountSubjects(rows), isTwoGroups);
    }
}
