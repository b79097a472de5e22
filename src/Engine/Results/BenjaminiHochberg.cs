using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Results;

/// <summary>With the T p-values in ascending order, q₍ᵢ₎ is the least of 1 and of p₍ₖ₎·T/k for k ≥ i.</summary>
internal static class BenjaminiHochberg
{
    /// <summary>Replaces each p-value by its q-value. NaN is no test, and stays NaN.</summary>
    public static void Adjust(Span<double> values) => Adjust(values, new double[values.Length], new int[values.Length]);

    /// <param name="sorted">Room for as many values.</param>
    /// <param name="order">Room for as many positions.</param>
    /// <param name="sorter">One that is large enough, to save making another.</param>
    /// <returns>The number of tests, whose p-values are left in <paramref name="sorted"/>.</returns>
    [MethodImpl(Lanes.Hot)]
    public static int Adjust(Span<double> values, Span<double> sorted, Span<int> order, Sorter? sorter = null)
    {
        var tests = 0;
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                sorted[tests] = values[i];
                order[tests++] = i;
            }
        }

        Sort(sorted[..tests], order[..tests], sorter);
        var least = 1.0;
        for (var place = tests - 1; place >= 0; place--)
        {
            least = Math.Min(least, sorted[place] * tests / (place + 1));
            values[order[place]] = least;
        }

        return tests;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Sort(Span<double> values, Span<int> positions, Sorter? sorter)
    {
        if (values.Length > Sorter.MostForSpeed)
        {
            values.Sort(positions);
            return;
        }

        var ascending = (sorter ?? new Sorter(values.Length)).Order(values);
        double[] oldValues = [.. values];
        int[] oldPositions = [.. positions];
        for (var place = 0; place < ascending.Length; place++)
        {
            values[place] = oldValues[ascending[place]];
            positions[place] = oldPositions[ascending[place]];
        }
    }
}
