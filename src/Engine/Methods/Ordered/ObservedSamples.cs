using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Ordered;

/// <summary>The samples on which the current feature was observed, with the response and the design cut down to them.</summary>
internal sealed class ObservedSamples
{
    private readonly OrderedSamples samples;
    private readonly int[] positions;
    private readonly double[] response;
    private readonly Basis restricted;
    private bool isRestricted;

    public ObservedSamples(OrderedSamples samples)
    {
        this.samples = samples;
        positions = new int[samples.Count];
        response = new double[samples.Count];
        Ranks = new ResponseRanks(samples.Count);
        restricted = new Basis(samples.Count, samples.Basis.Columns);
        Places = new int[samples.Count];
        Array.ForEach(samples.Positions, position => Places[samples.Rows[position]] = position);
        SelectAll();
    }

    /// <summary>For each sample of the cohort, its position in the response's order.</summary>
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
            if (Count == samples.Count)
            {
                return samples.Basis;
            }

            if (!isRestricted)
            {
                restricted.Restrict(samples.Basis, Positions);
                isRestricted = true;
            }

            return restricted;
        }
    }

    public void SelectAll()
    {
        if (Count < samples.Count)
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
        var values = room[..samples.Count];
        for (var i = 0; i < places.Length; i++)
        {
            values[places[i]] = feature[i];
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
        if (!samples.Method.Needs.KeepsInfinities && Math.Max(-min, max) is > 0 and (> 1e100 or < 1e-100) and var largest)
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
            var isDroppedInfinity = double.IsInfinity(values[i]) && !samples.Method.Needs.KeepsInfinities;
            DroppedInfinity |= isDroppedInfinity;
            if (!double.IsNaN(values[i]) && !isDroppedInfinity)
            {
                values[count] = values[i];
                positions[count] = i;
                count++;
            }
        }

        Select(count);
        return values[..count];
    }

    private void Select(int count)
    {
        Count = count;
        isRestricted = false;
        Version++;
        for (var i = 0; i < count; i++)
        {
            response[i] = samples.Response[positions[i]];
        }

        Ranks.Read(Response);
    }
}
