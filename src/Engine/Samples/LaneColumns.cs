using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>
/// A chunk's features, or their scores, in groups of eight with a design taken out, for <see cref="LaneFit"/>. Only those that
/// are dense and complete count. A batch's outcomes share it, and an instance serves one thread.
/// </summary>
internal sealed class LaneColumns(int samples)
{
    private readonly List<Group> groups = [];

    private int[] InOrder => field ??= Sequence.Range(0, samples);

    private AlignedBuffer Spare => field ??= new AlignedBuffer(samples * Lanes.Features, mayMove: true);

    /// <param name="first">A feature of the chunk whose place is a multiple of eight.</param>
    [MethodImpl(Lanes.Hot)]
    public Group Values(FeatureChunk chunk, int first, Basis design)
    {
        if (TryReuse(chunk, first, design, out var group))
        {
            return group;
        }

        for (var lane = 0; lane < group.Count; lane++)
        {
            group.Means[lane] = Takes(chunk, first + lane) ? VectorMath.Sum(chunk.Values(first + lane).Cells) / samples : double.NaN;
            group.Counted |= double.IsFinite(group.Means[lane]) ? 1 << lane : 0;
        }

        if (group.Counted != 0)
        {
            Fill(group, chunk.Columns[(first * samples)..], MemoryMarshal.Cast<double, Eight>(group.Means)[0], 1);
        }

        return group;
    }

    /// <summary>The scores are (2·midrank − m − 1)/m. A constant feature does not count.</summary>
    [MethodImpl(Lanes.Hot)]
    public Group Scores(FeatureChunk chunk, int first, Basis design)
    {
        if (TryReuse(chunk, first, design, out var group))
        {
            return group;
        }

        for (var lane = 0; lane < group.Count; lane++)
        {
            if (Takes(chunk, first + lane) && chunk.Ranks(first + lane) is { Distinct: > 1 } ranks && ranks.Observed == samples)
            {
                group.Counted |= 1 << lane;
            }
        }

        if (group.Counted != 0)
        {
            Fill(group, chunk.RankColumns[(first * samples)..], default, 1.0 / samples);
        }

        return group;
    }

    /// <param name="design">The group's, or one with more columns after those.</param>
    [MethodImpl(Lanes.Hot)]
    public LaneSums Fit(Group group, Basis design, Sandwich sandwich)
    {
        if (design == group.Design)
        {
            return LaneFit.Fit(sandwich, group.Residuals, group.Squares);
        }

        var rows = Spare.As<Eight>();
        group.Residuals.CopyTo(rows);
        LaneFit.Subtract(design, group.Design!.Columns, rows);
        return LaneFit.Fit(sandwich, rows, LaneFit.SumOfSquares(rows));
    }

    private static bool Takes(FeatureChunk chunk, int k) => chunk.IsDense(k) && chunk.Calls?.Holds(k) != true;

    [MethodImpl(Lanes.Hot)]
    private bool TryReuse(FeatureChunk chunk, int first, Basis design, out Group group)
    {
        while (groups.Count <= first / Lanes.Features)
        {
            groups.Add(new Group(samples));
        }

        group = groups[first / Lanes.Features];
        if (group.FirstRow == chunk.FirstRow + first && group.Design == design)
        {
            return true;
        }

        group.FirstRow = chunk.FirstRow + first;
        group.Design = design;
        group.Count = Math.Min(Lanes.Features, chunk.Count - first);
        group.Counted = 0;
        return false;
    }

    [MethodImpl(Lanes.Hot)]
    private void Fill(Group group, ReadOnlySpan<double> columns, Eight centres, double unit)
    {
        var rows = group.Residuals;
        Interleaving.Scatter(columns, samples, group.Count, InOrder, MemoryMarshal.Cast<Eight, double>(rows));

        // What the other lanes hold could be subnormal, which some processors take a hundred times as long over.
        var counted = Eight.Mask(group.Counted);
        foreach (ref var row in rows)
        {
            row = ((row & counted) - centres) * unit;
        }

        // The design's first column is the constant.
        LaneFit.Subtract(group.Design!, firstColumn: 1, rows);
        group.Squares = LaneFit.SumOfSquares(rows);
    }

    internal sealed class Group(int samples)
    {
        private AlignedBuffer? cells;

        /// <summary>Its first feature's row in the table of scores.</summary>
        public int FirstRow { get; set; } = -1;

        public int Count { get; set; }

        /// <summary>A bit for each lane that counts.</summary>
        public int Counted { get; set; }

        public Basis? Design { get; set; }

        public double[] Means { get; } = new double[Lanes.Features];

        public Eight Squares { get; set; }

        public Span<Eight> Residuals => (cells ??= new AlignedBuffer(samples * Lanes.Features, mayMove: true)).As<Eight>();

        public bool Counts(int lane) => ((Counted >> lane) & 1) != 0;
    }
}
