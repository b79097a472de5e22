namespace RobustScreening.Infrastructure.Database;

internal sealed record SampleList(Guid DatasetId, string[] Ids);

internal sealed record StoredVariable(Guid DatasetId, int Position, string Name, double[]? Numbers, string?[]? Labels);

/// <summary>Consecutive features of a dataset, from <paramref name="First"/> on, in the form of <c>BlockCodec</c>.</summary>
internal sealed record FeatureBlock(Guid DatasetId, int First, string[] Names, byte[] Cells);

/// <summary>Consecutive results of a screening, as packed <c>StoredResult</c>s: a tenth of the time and a sixth of the space of a row for each.</summary>
internal sealed record ResultPage(long Id, Guid ScreeningId, int FirstRank, string[] Names, byte[] Results);
