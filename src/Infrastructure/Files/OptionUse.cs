using System.Globalization;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Cells;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files;

/// <summary>Which of an upload's options have met something in its files. One that met nothing is most likely misspelt.</summary>
internal sealed class OptionUse(UploadOptions options)
{
    private readonly HashSet<(string Option, string Value)> met = [];

    public void Note(string option, string value = "") => met.Add((option, Key(value)));

    /// <summary>A cell was read as missing, under whichever option names its text or its number.</summary>
    public void NoteMissing(string cell) => Note("missing", cell);

    public void WarnOfUnused(ReadContext context)
    {
        foreach (var (option, values) in Lists())
        {
            var noted = option == "matrixMissing" ? "missing" : option;
            var unused = values.ToLookup(value => !met.Contains((noted, Key(value))));
            if (unused[true].Any())
            {
                context.Warn(
                    "option-without-effect",
                    $"The option '{option}' names {FirstFew([.. unused[true]])}, which changed nothing in these files. Check its spelling.",
                    Remedy.Set("Leave it out.", option, unused[false])
                );
            }
        }

        foreach (var (option, _) in Switches().Where(option => option.IsGiven && !met.Contains((option.Name, ""))))
        {
            context.Warn(
                "option-without-effect",
                $"The option '{option}' changed nothing in these files.",
                Remedy.Set("Leave it out.", option, (string?)null)
            );
        }
    }

    // -9, -9.0 and -9,0 are one code.
    private static string Key(string value) =>
        double.TryParse(value.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? $"{(float)number + 0}"
            : value.Trim().ToUpperInvariant();

    private (string Option, IEnumerable<string> Values)[] Lists() =>
        [
            ("missing", options.Missing.Where(text => !Spellings.UsualMissing.Contains(text.Trim(), StringComparer.OrdinalIgnoreCase))),
            ("matrixMissing", options.MatrixMissing),
            ("missingIn", options.MissingIn),
            ("notMissing", options.NotMissing),
            ("text", options.Text),
            ("lowest", options.Lowest),
            ("unit", options.Unit),
            ("skip", options.Skip),
            ("keep", options.Keep),
        ];

    private (string Name, bool IsGiven)[] Switches() =>
        [
            ("bounds", options.Bounds is not null),
            ("labels", options.Labels is not null),
            ("matchIds", options.MatchIds is not null),
            ("encoding", options.Encoding is not null),
            ("delimiter", options.Delimiter is not null),
            ("samplesIdColumn", options.SamplesIdColumn is not null),
            ("samplesDelimiter", options.SamplesDelimiter is not null),
            ("samplesDecimal", options.SamplesDecimal is not null),
            ("joinOn", options.JoinOn is not null),
            ("repeats", options.Repeats is not null),
            ("haploid", options.Haploid is not null),
            ("noReads", options.NoReads is not null),
        ];
}
