using System.Globalization;
using RobustScreening.Domain.Combinations;
using RobustScreening.Engine.Combining;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Infrastructure.Combinations;

/// <summary>One study's own figures for a feature, with its sign turned where its allele was.</summary>
internal readonly record struct StudyFigures(double Z, double? Effect, double? StandardError);

/// <summary>
/// The results of a combination. A row's figures from each study are stored where a feature's annotations are.
/// </summary>
internal static class CombinedResults
{
    private static readonly ResultField Effects = new(
        "effects",
        ColumnKind.Word,
        IsRequired: true,
        "Each study's effect, in the order of 'studies'; null where it has none."
    )
    {
        List = row => Array.ConvertAll(Figures(row), study => study?.Effect),
        ItemKind = ColumnKind.Number,
    };

    public static ResultKind Kind { get; } =
        new(
            MetaAnalysis.AllColumns,
            [
                ResultField.Rank("The place by pValue, from 1."),
                ResultField.NameOfRow("feature", "The name by which it was matched."),
                .. MetaAnalysis.AllColumns.Select(ResultField.Of),
                Effects,
            ]
        )
        {
            SearchesAnnotations = false,
        };

    /// <summary>A file has a column for each study's effect.</summary>
    public static List<ResultField> Exported(Combination job) =>
        [
            .. Kind.Fields.Except([Effects]),
            .. job.Studies.Select(
                (study, place) =>
                    new ResultField($"effect.{study.Label}", ColumnKind.Number, IsRequired: false, null)
                    {
                        Number = row => Parse(row.Annotations[place])?.Effect ?? double.NaN,
                    }
            ),
        ];

    public static string Text(IEnumerable<StudyFigures?> studies) =>
        FeatureAnnotations.Join(studies.Select(study => study is var (z, effect, error) ? $"{z:G6} {effect} {error:G6}" : ""));

    public static StudyFigures?[] Figures(ResultRow row) => Array.ConvertAll(row.Annotations, Parse);

    private static StudyFigures? Parse(string text)
    {
        static double? Number(string word) => word == "" ? null : double.Parse(word, CultureInfo.InvariantCulture);
        return text.Split(' ') is [var z, var effect, var error] ? new StudyFigures(Number(z)!.Value, Number(effect), Number(error)) : null;
    }
}
