using RobustScreening.Domain;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>How well the files of one dataset agree on their features.</summary>
internal sealed class Overlap(FeatureUnion union)
{
    private readonly List<(string Name, int Features)> files = [];

    /// <param name="known">The features that the files before it had.</param>
    public void Add(string name, int features, int known)
    {
        files.Add((name, features));
        var shared = features - (union.Names.Count - known);
        var first = files[0].Features;
        if (files.Count > 1 && (2 * shared < Math.Min(features, first) || 4 * shared < Math.Max(features, first)))
        {
            var own =
                union.Names.Count > known
                    ? $"has features such as {Quote(union.Names[known])}"
                    : $"has only {features:N0} features, and may be cut off";
            throw RefusalException.Invalid(
                "few-shared-features",
                $"The files have few features in common ({shared:N0}): {Quote(files[0].Name)} has {first:N0}, such as {Quote(union.Names[0])}, and {Quote(name)} {own}. "
                    + "Count all samples against one annotation, or leave out the odd files."
            );
        }
    }

    public void WarnOfGaps(ReadContext context)
    {
        if (files.FindAll(file => file.Features < union.Names.Count) is [var first, ..] lacking)
        {
            context.Warn(
                "features-not-in-all-files",
                $"{Count(lacking.Count, "file")} of {files.Count:N0} lack some features, which are gaps there: {Quote(first.Name)} lacks {union.Names.Count - first.Features:N0} of {union.Names.Count:N0}"
                    + $"{(lacking.Count > 1 ? $", and others are {FirstFew(lacking[1..].ConvertAll(file => file.Name))}" : "")}. A file may be cut off, or from another annotation."
            );
        }
    }
}
