using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine.Inference;

/// <summary>A batch of permutations of the observed samples, each within the runs of like exposures.</summary>
internal sealed class Shuffles(Problem problem)
{
    private readonly int[] place = new int[problem.Samples];
    private readonly int[] members = new int[problem.Samples];
    private readonly int[] runEnds = new int[problem.Runs.Count];
    private readonly int[] sources = new int[problem.Samples * Lanes.Batch];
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
            foreach (var sample in problem.Runs[run])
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
        Span<int> to = sources, samples = members;
        for (var lane = 0; lane < Lanes.Batch; lane++)
        {
            var random = new DrawSource(problem.Options.Seed, first + lane);
            var start = 0;
            foreach (var end in runEnds)
            {
                for (var i = start; i < end; i++)
                {
                    ref var other = ref to[(samples[start + random.Next(i - start + 1)] * Lanes.Batch) + lane];
                    to[(samples[i] * Lanes.Batch) + lane] = other;
                    other = samples[i];
                }

                start = end;
            }
        }
    }

    public void Apply(ReadOnlySpan<double> values, Span<double> cells)
    {
        var from = sources.AsSpan(0, count * Lanes.Batch);
        cells = cells[..from.Length];
        for (var i = 0; i < from.Length; i++)
        {
            cells[i] = values[from[i]];
        }
    }
}
