using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files.Samples;

/// <summary>Fills a buffer with consecutive features, one after another.</summary>
internal delegate void FeatureReader(int first, int count, Span<double> into);

/// <summary>A file as samples, features and variables, ready to be stored. The values are still on disk.</summary>
/// <param name="NameColumn">The column that held the sample IDs or, where samples are in columns, the feature names.</param>
internal sealed record SampleTable(
    int Samples,
    IReadOnlyList<string>? SampleIds,
    IReadOnlyList<string> FeatureNames,
    FeatureReader ReadFeatures,
    List<Variable> Variables,
    string? NameColumn,
    SheetJoin? Join
);
