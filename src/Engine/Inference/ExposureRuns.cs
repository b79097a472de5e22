namespace RobustScreening.Engine.Inference;

/// <summary>
/// Groups samples with like exposures. Residuals are permuted only within a group, because their spread and the fit's
/// errors vary with the exposures, and a free permutation would take that for dependence.
/// </summary>
internal static class ExposureRuns
{
    public const int Size = 5;

    public static List<int[]> Form(int samples, IReadOnlyList<double[]> categorical, IReadOnlyList<double[]> continuous)
    {
        IEnumerable<int[]> cells =
        [
            [.. Enumerable.Range(0, samples)],
        ];
        foreach (var exposure in categorical)
        {
            cells = cells.SelectMany(cell => cell.GroupBy(i => exposure[i]).OrderBy(level => level.Key).Select(level => level.ToArray()));
        }

        return
        [
            .. cells.SelectMany(cell =>
                continuous.Count switch
                {
                    0 => [cell],
                    1 => Neighbours(cell, continuous[0]),
                    _ => MedianSplits(cell, continuous, 0),
                }
            ),
        ];
    }

    /// <summary>A run closes at the first change of value after five samples, and a short remainder joins the last.</summary>
    private static IEnumerable<int[]> Neighbours(int[] cell, double[] exposure)
    {
        int[] sorted = [.. cell.OrderBy(i => exposure[i])];
        var start = 0;
        for (var end = Size; end <= sorted.Length - Size; end++)
        {
            if (end - start >= Size && exposure[sorted[end]] != exposure[sorted[end - 1]])
            {
                yield return sorted[start..end];
                start = end;
            }
        }

        yield return sorted[start..];
    }

    /// <summary>Halves the cell on each exposure in turn, as long as both halves keep five samples.</summary>
    private static IEnumerable<int[]> MedianSplits(int[] cell, IReadOnlyList<double[]> exposures, int turn)
    {
        for (var next = turn; next < turn + exposures.Count && cell.Length >= 2 * Size; next++)
        {
            var exposure = exposures[next % exposures.Count];
            int[] sorted = [.. cell.OrderBy(i => exposure[i])];
            var cut = Enumerable
                .Range(Size, sorted.Length - (2 * Size) + 1)
                .Where(at => exposure[sorted[at]] != exposure[sorted[at - 1]])
                .DefaultIfEmpty()
                .MinBy(at => Math.Abs((2 * at) - sorted.Length));
            if (cut > 0)
            {
                return MedianSplits(sorted[..cut], exposures, next + 1).Concat(MedianSplits(sorted[cut..], exposures, next + 1));
            }
        }

        return [cell];
    }
}
