namespace RobustScreening.Engine.Results;

/// <summary>Benjamini and Hochberg's adjustment over every test of a batch.</summary>
internal sealed class OverallQValues
{
    // The adjustment is a staircase in p: these are the largest p of each step, negated so that they ascend, and its q.
    private readonly List<double> edges = [];
    private readonly List<double> steps = [];

    /// <param name="members">Each screening's p-values, as <see cref="PValuesOf"/> gives them.</param>
    public OverallQValues(double[][] members)
    {
        var all = Ascending(members);
        for (var place = all.Length - 1; place >= 0; place--)
        {
            var q = all[place] * all.Length / (place + 1);
            if (steps.Count == 0 || q < steps[^1])
            {
                edges.Add(-all[place]);
                steps.Add(q);
            }
        }
    }

    /// <summary>Part by part.</summary>
    public static List<double[]> PValuesOf(IEnumerable<ScoreTable> parts)
    {
        var found = new List<double[]>();
        foreach (var pValues in parts.Where(part => part.Has(Columns.PValue)).Select(part => part.Of(Columns.PValue)))
        {
            found.Add(pValues.AsSpan().Contains(double.NaN) ? Array.FindAll(pValues, double.IsFinite) : pValues);
        }

        return found;
    }

    /// <summary>For the selected features, which are all that a batch's results show.</summary>
    public void AddTo(ScoreTable table)
    {
        var selected = table.Read(Columns.Selected);
        selected = selected[..(selected.LastIndexOf((byte)1) + 1)];
        for (var row = 0; row < selected.Length; row++)
        {
            if (selected[row] == 1 && table.Find(Columns.PValue, row) is { } p)
            {
                var found = edges.BinarySearch(-p);
                table.Set(Columns.OverallQValue, row, steps[found >= 0 ? found : ~found - 1]);
            }
        }
    }

    // Most p-values are near uniform, so dealing them out by value does most of the sorting.
    private static double[] Ascending(double[][] members)
    {
        const int Buckets = 1 << 16;
        var next = new int[Buckets + 2];
        foreach (var pValues in members)
        {
            foreach (var p in pValues)
            {
                next[(int)(p * Buckets) + 1]++;
            }
        }

        for (var bucket = 1; bucket < next.Length; bucket++)
        {
            next[bucket] += next[bucket - 1];
        }

        var all = new double[next[^1]];
        foreach (var pValues in members)
        {
            foreach (var p in pValues)
            {
                all[next[(int)(p * Buckets)]++] = p;
            }
        }

        var start = 0;
        foreach (var end in next)
        {
            all.AsSpan(start..end).Sort();
            start = end;
        }

        return all;
    }
}
