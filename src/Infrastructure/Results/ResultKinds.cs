using RobustScreening.Domain.Combinations;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Combinations;
using RobustScreening.Infrastructure.Sets;

namespace RobustScreening.Infrastructure.Results;

internal static class ResultKinds
{
    /// <summary>The results that version 1.1 had. A batch's export goes on with its own column after them, so later ones come after that.</summary>
    private const int FirstFields = 18;

    public static ResultKind Screening { get; } =
        new(
            [.. Columns.Published, Columns.OverallQValue],
            [
                ResultField.Rank("The place by utility, from 1."),
                new(
                    "index",
                    ColumnKind.Count,
                    IsRequired: true,
                    "The position among the dataset's features, from 0. Names may repeat; this does not."
                )
                {
                    Number = row => row.Index,
                },
                ResultField.NameOfRow("feature", "Its name."),
                .. Columns.Published.Select(ResultField.Of),
            ]
        )
        {
            ShowsAnnotations = true,
        };

    /// <summary>The results of screenings, as parts of their batch.</summary>
    public static ResultKind Batch { get; } =
        Screening with
        {
            Fields =
            [
                new("label", ColumnKind.Word, IsRequired: true, "The class, or the response, of its screening.")
                {
                    Text = row => row.Page.Label,
                },
                .. Screening.Fields.Take(FirstFields),
                ResultField.Of(Columns.OverallQValue) with
                {
                    Description = "Benjamini and Hochberg's adjustment over every test of the batch.",
                },
                .. Screening.Fields.Skip(FirstFields),
            ],
        };

    /// <summary>The columns of its files.</summary>
    public static List<ResultField> Exported(RankedJob job) =>
        job is Combination combination ? CombinedResults.Exported(combination) : Of(job).WithAnnotations(job.AnnotationNames);

    public static ResultKind Of(RankedJob job) =>
        job switch
        {
            Domain.Screenings.Screening => Screening,
            Enrichment => SetResults.Kind,
            Combination => CombinedResults.Kind,
            _ => throw new ArgumentException($"A {job.Noun} has no kind of result.", nameof(job)),
        };
}
