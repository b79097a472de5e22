using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Inference;

/// <summary>
/// A <see cref="StudentTail"/> down to about 0.01, where nearly all of noise's p-values lie, for eight at once. It is a Chebyshev
/// series in √z, for z = −ln(1 − explained), and within 1e-14 of its definition.
/// </summary>
internal sealed class CentralTail
{
    private const int Terms = 24;

    // About t²/2 at the far end.
    private const double Reach = 3.2;

    private readonly double[] coefficients = new double[Terms];
    private readonly double farthest;

    /// <param name="tail">One that <see cref="StudentTail.HasSeries"/>.</param>
    public CentralTail(StudentTail tail)
    {
        farthest = Math.Sqrt(2 * Reach / tail.Freedom);
        for (var node = 0; node < Terms; node++)
        {
            var turns = (node + 0.5) / Terms;
            var root = farthest * (1 + double.CosPi(turns)) / 2;
            var p = tail.BySeries(root * root);
            for (var term = 0; term < Terms; term++)
            {
                coefficients[term] += p * double.CosPi(term * ((2 * node) + 1) % (4 * Terms) / (2.0 * Terms)) * (term == 0 ? 1 : 2) / Terms;
            }
        }
    }

    /// <summary>NaN beyond its reach.</summary>
    [MethodImpl(Lanes.Hot)]
    public Eight At(in Eight explained)
    {
        var one = Eight.Of(1);
        var z = Eight.IfBelow(
            explained,
            Eight.Of(StudentTail.LeastForLog),
            explained * one.Plus(explained, 0.5),
            (one - explained).Log() * -1
        );
        var x = (z.Sqrt() * (2 / farthest)) - one;

        // Clenshaw's recurrence.
        var twice = x * 2;
        Eight next = default,
            afterNext = default;
        for (var term = Terms - 1; term > 0; term--)
        {
            (next, afterNext) = ((Eight.Of(coefficients[term]) - afterNext).Plus(twice, next), next);
        }

        var p = (Eight.Of(coefficients[0]) - afterNext).Plus(x, next);
        return Eight.IfBelow(x, one, Eight.IfBelow(p, one, p, one), Eight.Of(double.NaN));
    }
}
