using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Files.Sheets;

namespace RobustScreening.Infrastructure.Files;

/// <summary>What a file says of each feature besides its values.</summary>
internal sealed record Annotation(string Name, IReadOnlyList<string> Texts)
{
    /// <summary>Every result carries them all, so a file gives no more than this many.</summary>
    public const int Most = 30;
}

/// <summary>A file as samples, features and variables, ready to be stored. The values are still on disk.</summary>
internal sealed record SampleTable(
    int Samples,
    IReadOnlyList<string>? SampleIds,
    IReadOnlyList<string> FeatureNames,
    IEnumerable<EncodedBlock> Blocks
)
{
    public IReadOnlyList<Variable> Variables { get; init; } = [];

    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>The column that held the sample IDs or, where samples are in columns, the feature names.</summary>
    public string? NameColumn { get; init; }

    /// <summary>Other spellings of all its IDs, on which a sheet may join.</summary>
    public IReadOnlyList<string[]> Aliases { get; init; } = [];

    /// <summary>The variable that says which file a sample came in, through which a sheet may join.</summary>
    public string? Library { get; init; }

    public SheetJoin? Join { get; init; }

    /// <summary>One feature after another, each in an array of its own.</summary>
    public IEnumerable<double[]> ReadFeatures()
    {
        foreach (var (count, bytes) in Blocks)
        {
            var block = new PackedBlock(bytes, 0, Samples);
            for (var index = 0; index < count; index++)
            {
                var values = new double[Samples];
                block.Read(index, values);
                yield return values;
            }
        }
    }
}
