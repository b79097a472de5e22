using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Database;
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

    /// <param name="profile">Sees each block as it goes by.</param>
    public static IEnumerable<StoredBlock> BlocksOf(Dataset dataset, SampleTable table, Profiler profile)
    {
        string Annotate(int index) => FeatureAnnotations.Join(table.Annotations.Select(annotation => annotation.Texts[index]));
        var first = 0;
        foreach (var (count, bytes) in table.Blocks)
        {
            var indexes = Sequence.Range(first, count);
            var names = Array.ConvertAll(indexes, index => table.FeatureNames[index]);
            profile.Add(new PackedBlock(bytes, first, dataset.Samples), first, count);
            yield return new StoredBlock(
                dataset.Id,
                first,
                names,
                table.Annotations.Count == 0 ? null : Array.ConvertAll(indexes, Annotate),
                bytes.ToArray()
            );
            first += count;
        }

        if (first != dataset.Features)
        {
            throw new InvalidOperationException($"The blocks hold {first} features of {dataset.Features}.");
        }
    }

    public static long BytesOf(StoredBlock block) =>
        block.Cells.Length + block.Names.Concat(block.Annotations ?? []).Sum(text => 4L + text.Length);

    public static long BytesOfVariables(SampleTable table) =>
        table.Variables.Sum(variable => variable.Labels?.Sum(label => 4L + (label?.Length ?? 0)) ?? (8L * table.Samples));
}
