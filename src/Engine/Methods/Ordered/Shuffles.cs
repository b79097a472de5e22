using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>A batch of permutations of the observed samples, each within the runs of like exposures.</summary>
internal sealed class Shuffles(OrderedSamples samples)
{
    private readonly int[] place = new int[samples.Count];
    private readonly int[] members = new int[samples.Count];
    private readonly int[] runEnds = new int[samples.Runs.Count];

    // For each member and lane, the sample whose value it takes.
    private readonly int[] sources = new int[samples.Count * Lanes.Features];
    private int count;

    public void Restrict(ReadOnlySpan<int> observed)
    {
        Array.Fill(place, -1);
        for (var i = 0; i < observed.Length; i++)
        {
            place[observed[i]] = i;
        }

        count = 0;
        for (var run = 0; run < runEnds.Length; run++)
        {
            foreach (var sample in samples.Runs[run])
            {
                if (place[sample] >= 0)
                {
                    members[count++] = place[sample];
                }
            }

            runEnds[run] = count;
        }
    }

    /// <summary>The inside-out form of Fisher and Yates's shuffle, for draws <paramref name="first"/> onwards.</summary>
    public void Draw(int first)
    {
        for (var lane = 0; lane < Lanes.Features; lane++)
        {
            var to = sources.AsSpan(lane);
            var random = new DrawSource(samples.Options.Seed, first + lane);
            var start = 0;
            foreach (var end in runEnds)
            {
                random = Shuffle(members.AsSpan(start..end), to[Math.Min(to.Length, start * Lanes.Features)..], random);
                start = end;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static DrawSource Shuffle(ReadOnlySpan<int> run, Span<int> lane, DrawSource random)
    {
        for (var i = 0; i < run.Length; i += 2)
        {
            var bits = random.Next();
            ref var other = ref lane[DrawSource.Below(i + 1, (uint)bits) * Lanes.Features];
            lane[i * Lanes.Features] = other;
            other = run[i];
            if (i + 1 < run.Length)
            {
                other = ref lane[DrawSource.Below(i + 2, (uint)(bits >> 32)) * Lanes.Features];
                lane[(i + 1) * Lanes.Features] = other;
                other = run[i + 1];
            }
        }

        return random;
    }

    /// <summary>For each value and lane, the mark of the sample that takes it.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Invert(ReadOnlySpan<int> marks, Span<int> met)
    {
        for (var i = 0; i < count; i++)
        {
            var mark = marks[members[i]];
            var from = sources.AsSpan(i * Lanes.Features, Lanes.Features);
            for (var lane = 0; lane < from.Length; lane++)
            {
                met[(from[lane] * Lanes.Features) + lane] = mark;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Apply(ReadOnlySpan<double> values, Span<double> cells)
    {
        var rows = MemoryMarshal.Cast<double, Vector256<double>>(cells);
        ReadOnlySpan<int> targets = members.AsSpan(0, count);
        ReadOnlySpan<int> all = sources;
        for (var i = 0; i < targets.Length; i++)
        {
            var from = all.Slice(i * Lanes.Features, Lanes.Features);
            var row = rows.Slice(2 * targets[i], 2);
            row[0] = Vector256.Create(values[from[0]], values[from[1]], values[from[2]], values[from[3]]);
            row[1] = Vector256.Create(values[from[4]], values[from[5]], values[from[6]], values[from[7]]);
        }
    }
}
