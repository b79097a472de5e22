using RobustScreening.Engine.Numerics;

namespace RobustScreening.Engine.Samples;

/// <summary>Those of an outcome's rows in which a feature has finite values.</summary>
internal class ObservedRows
{
    private int[] kept = [];
    private int[] subjects = [];
    private double[] sizes = [];
    private double[] shrinkage = [];

    public int Count { get; protected set; }

    /// <summary>The samples in those rows, m.</summary>
    public int Samples { get; protected set; }

    public bool IsComplete => Samples == Outcome.Samples;

    /// <summary>Where it is not complete, the rows that it has.</summary>
    public ReadOnlySpan<int> Rows => kept.AsSpan(0, Count);

    /// <summary>Where it is not complete, the root of the share of each row's samples that it has; empty where each is one sample.</summary>
    public ReadOnlySpan<double> Shrinkage => shrinkage.AsSpan(0, Outcome.IsGrouped ? Count : 0);

    public ReadOnlySpan<double> Sizes => (IsComplete || !Outcome.IsGrouped ? Outcome.Sizes : sizes).AsSpan(0, Count);

    public ReadOnlySpan<int> Subjects => IsComplete ? Outcome.Subjects : subjects.AsSpan(0, Count);

    protected OutcomeRows Outcome { get; set; } = null!;

    protected Span<int> KeptRows => kept;

    public static ObservedRows All(OutcomeRows rows) =>
        new()
        {
            Outcome = rows,
            Count = rows.Count,
            Samples = rows.Samples,
        };

    public int RowAt(int k) => IsComplete ? k : kept[k];

    /// <summary>A column of the outcome's rows, cut down to these.</summary>
    public void Gather(ReadOnlySpan<double> column, Span<double> into)
    {
        var factors = IsComplete ? [] : Shrinkage;
        for (var k = 0; k < Count; k++)
        {
            into[k] = factors.IsEmpty ? column[RowAt(k)] : column[kept[k]] * factors[k];
        }
    }

    protected void MakeRoomForGaps()
    {
        Buffers.Grow(ref kept, Outcome.Count);
        Buffers.Grow(ref subjects, Outcome.Subjects.Length);
        Buffers.Grow(ref sizes, Outcome.IsGrouped ? Outcome.Count : 0);
        Buffers.Grow(ref shrinkage, Outcome.IsGrouped ? Outcome.Count : 0);
    }

    /// <summary>Notes the next row, of which the feature has so many samples.</summary>
    protected void KeepGroup(int row, double size, double root)
    {
        kept[Count] = row;
        sizes[Count] = size;
        shrinkage[Count] = root / Outcome.Roots[row];
    }

    protected void FindSubjects()
    {
        for (var k = 0; Outcome.HasSubjects && k < Count; k++)
        {
            subjects[k] = Outcome.Subjects[kept[k]];
        }
    }
}
