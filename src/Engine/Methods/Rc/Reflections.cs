using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Rc;

/// <summary>The symmetric form: the mean of RC over (x, y), (−x, y), (−x, −y) and (x, −y).</summary>
internal sealed class Reflections(IRcKernel kernel, int capacity)
{
    private readonly ResponseRanks ranks = new(capacity);
    private readonly double[] descending = new double[capacity];
    private readonly RcScore[] scores = new RcScore[Lanes.Features];
    private readonly double[] quadrants = new double[3 * Lanes.Features];

    /// <summary>Turns the sums for (x, y) into the means. The cells are used up.</summary>
    public void Average(Span<double> cells, ReadOnlySpan<double> tolerances, ReadOnlySpan<double> response, Span<double> sums)
    {
        for (var turn = 0; turn < 3; turn++)
        {
            Reflect(cells, response, turn, around: 0);
            kernel.Score(cells, tolerances, ranks, scores);
            for (var lane = 0; lane < Lanes.Features; lane++)
            {
                quadrants[(turn * Lanes.Features) + lane] = scores[lane].Sum;
            }
        }

        Combine(sums);
    }

    public void AverageRanks(Span<double> cells, ReadOnlySpan<double> response, Span<double> sums)
    {
        for (var turn = 0; turn < 3; turn++)
        {
            Reflect(cells, response, turn, around: response.Length + 1);
            kernel.ScoreRanks(cells, ranks, quadrants.AsSpan(turn * Lanes.Features, Lanes.Features));
        }

        Combine(sums);
    }

    private void Reflect(Span<double> cells, ReadOnlySpan<double> response, int turn, double around)
    {
        var n = response.Length;
        if (turn != 1)
        {
            VectorMath.Rescale(cells[..(n * Lanes.Features)], 2 * around, -1);
            ranks.Read(turn == 0 ? response : descending.AsSpan(0, n));
            return;
        }

        for (var i = 0; i < n / 2; i++)
        {
            Span<double> top = cells.Slice(i * Lanes.Features, Lanes.Features),
                bottom = cells.Slice((n - 1 - i) * Lanes.Features, Lanes.Features);
            for (var lane = 0; lane < Lanes.Features; lane++)
            {
                (top[lane], bottom[lane]) = (bottom[lane], top[lane]);
            }
        }

        response.CopyTo(descending);
        descending.AsSpan(0, n).Reverse();
        ranks.Read(descending.AsSpan(0, n));
    }

    // Paired so that negating either variable only swaps the operands of an addition, and changes no bit.
    private void Combine(Span<double> sums)
    {
        for (var lane = 0; lane < Lanes.Features; lane++)
        {
            sums[lane] = (sums[lane] + quadrants[lane] + (quadrants[Lanes.Features + lane] + quadrants[(2 * Lanes.Features) + lane])) / 4;
        }
    }
}
