using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Files;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>The parts of a dataset, from a table that has just been read.</summary>
internal static class NewDataset
{
    /// <summary>For an upload that has none.</summary>
    public static string NameOf(UploadedFiles files) => $"dataset-{files.Sha256[..12]}";

    public static Dataset Of(
        string workspace,
        string name,
        UploadedFiles files,
        SampleTable table,
        Reading reading,
        string fingerprint,
        IReadOnlyList<Warning> warnings,
        DateTime now
    ) =>
        new()
        {
            Workspace = workspace,
            Name = name,
            Sha256 = files.Sha256,
            Fingerprint = fingerprint,
            Reading = reading,
            Samples = table.Samples,
            Features = table.FeatureNames.Count,
            Variables = table.Variables.Count,
            Warnings = warnings,
            CreatedAt = now,
        };

    public static NamedBlock NamesOf(SampleTable table, int first, int count)
    {
        var indexes = Sequence.Range(first, count);
        string Annotate(int index) => FeatureAnnotations.Join(table.Annotations.Select(annotation => annotation.Texts[index]));
        return new NamedBlock(
            first,
            Array.ConvertAll(indexes, index => table.FeatureNames[index]),
            table.Annotations.Count == 0 ? null : Array.ConvertAll(indexes, Annotate)
        );
    }

    public static long BytesOf(NamedBlock block) => block.Names.Concat(block.Annotations ?? []).Sum(text => 4L + text.Length);

    public static long BytesOfVariables(SampleTable table) =>
        table.Variables.Sum(variable => variable.Labels?.Sum(label => 4L + (label?.Length ?? 0)) ?? (8L * table.Samples));
}
