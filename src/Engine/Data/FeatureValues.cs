namespace RobustScreening.Engine.Data;

/// <summary>A feature on a cohort's samples: a cell for each, or only those that are not 0 with their positions.</summary>
internal readonly ref struct FeatureValues(Span<double> cells, ReadOnlySpan<int> positions, bool isSparse)
{
    public Span<double> Cells { get; } = cells;

    /// <summary>Ascending; empty unless it is sparse.</summary>
    public ReadOnlySpan<int> Positions { get; } = positions;

    /// <summary>A sparse feature has only finite cells.</summary>
    public bool IsSparse { get; } = isSparse;

    /// <summary>For ranks: how many samples have a value.</summary>
    public int Observed { get; init; }

    /// <summary>For ranks: how many different values they have.</summary>
    public int Distinct { get; init; }

    /// <summary>For sparse ranks: the zeros' own rank, which has been taken off every cell.</summary>
    public double ZerosRank { get; init; }

    /// <summary>Where outcomes that share it may keep its sums.</summary>
    public SetSums? Sums { get; init; }

    public int PositionOf(int cell) => IsSparse ? Positions[cell] : cell;
}
