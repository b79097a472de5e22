using RobustScreening.Engine.Ordering;
using RobustScreening.Engine.Regression;
using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine.Methods;

/// <summary>The samples on which the current feature was observed, with the response and the design cut down to them.</summary>
internal sealed class ObservedSamples
{
    private readonly Problem problem;
    private readonly int[] positions;
    private readonly double[] response;
    private readonly Basis restricted;
    private bool isRestricted;

    public ObservedSamples(Problem problem)
    {
        this.problem = problem;
        (positions, response) = (new int[problem.Samples], new double[problem.Samples]);
        Ranks = new ResponseRanks(problem.Samples);
        restricted = new Basis(problem.Samples, problem.Basis.Columns);
        Places = [.. Enumerable.Repeat(-1, problem.InputSamples)];
        Array.ForEach(problem.Positions, position => Places[problem.Rows[position]] = position);
        SelectAll();
    }

    /// <summary>For each sample of the input, its position in the response's order, or −1 where it was dropped.</summary>
    public int[] Places { get; }

    public int Count { get; private set; }

    /// <summary>Changes whenever the samples do, so that a scorer can keep what it has worked out from the response.</summary>
    public long Version { get; private set; }

    public bool DroppedInfinity { get; private set; }

    public ReadOnlySpan<int> Positions => positions.AsSpan(0, Count);

    /// <summary>Ascending; residuals, where the method fits the response.</summary>
    public ReadOnlySpan<double> Response => response.AsSpan(0, Count);

    public ResponseRanks Ranks { get; }

    public Basis Basis
    {
        get
        {
            if (Count == problem.Samples)
            {
                return problem.Basis;
            }

            if (!isRestricted)
            {
                restricted.Restrict(problem.Basis, Positions);
                isRestricted = true;
            }

            return restricted;
        }
    }

    public void SelectAll()
    {
        if (Count < problem.Samples)
        {
            for (var i = 0; i < positions.Length; i++)
            {
                positions[i] = i;
            }

            Select(positions.Length);
        }
    }

    /// <summary>Selects the samples that a feature has values for, and returns those values in the response's order.</summary>
    public Span<double> Read(ReadOnlySpan<double> feature, Span<double> room)
    {
        ReadOnlySpan<int> places = Places;
        var values = room[..problem.Samples];
        for (var i = 0; i < places.Length; i++)
        {
            if (places[i] is >= 0 and var place)
            {
                values[place] = feature[i];
            }
        }

        DroppedInfinity = false;
        var (sum, min, max) = VectorMath.Summarise(values);
        if (double.IsFinite(sum))
        {
            SelectAll();
        }
        else
        {
            values = CloseGaps(values);
            (_, min, max) = VectorMath.Summarise(values);
        }

        // Sums of squares would overflow or vanish. A power of two changes no digit, and no utility depends on the feature's unit.
        if (!problem.Method.KeepsInfinities && Math.Max(-min, max) is > 0 and (> 1e100 or < 1e-100) and var largest)
        {
            VectorMath.Rescale(values, 0, Math.ScaleB(1, Math.Min(1023, -Math.ILogB(largest))));
        }

        return values;
    }

    private Span<double> CloseGaps(Span<double> values)
    {
        var count = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var isDroppedInfinity = double.IsInfinity(values[i]) && !problem.Method.KeepsInfinities;
            DroppedInfinity |= isDroppedInfinity;
            if (!double.IsNaN(values[i]) && !isDroppedInfinity)
            {
                (values[count], positions[count]) = (values[i], i);
                count++;
            }
        }

        Select(count);
        return values[..count];
    }

    private void Select(int count)
    {
        (Count, isRestricted) = (count, false);
        Version++;
        for (var i = 0; i < count; i++)
        {
            response[i] = problem.Response[positions[i]];
        }

        Ranks.Read(Response);
    }
}
