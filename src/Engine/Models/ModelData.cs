using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Ordering;

namespace RobustScreening.Engine.Models;

internal enum ModelKind
{
    Linear,
    Logistic,
    VaryingCoefficient,
}

internal enum Tuning
{
    Bic,
    Cv,
}

/// <summary>The samples of a second-stage model.</summary>
/// <param name="Response">0 and 1, for a logistic model.</param>
/// <param name="Exposure">For a varying-coefficient model.</param>
internal sealed record ModelData(IReadOnlyList<double[]> Features, double[] Response, double[]? Exposure = null)
{
    public int Samples => Response.Length;

    public ModelData Take(int[] rows)
    {
        double[] Of(double[] column) => Array.ConvertAll(rows, row => column[row]);
        return new ModelData([.. Features.Select(Of)], Of(Response), Exposure is null ? null : Of(Exposure));
    }

    /// <summary>Each feature's median over its finite values, or 0 where it has none.</summary>
    public double[] Medians()
    {
        var quantiles = new Quantiles(Samples);
        return
        [
            .. Features.Select(feature => Array.FindAll(feature, double.IsFinite) is { Length: > 0 } finite ? quantiles.Median(finite) : 0),
        ];
    }

    public ModelData Fill(double[] standIns) =>
        this with
        {
            Features =
            [
                .. Features.Select((feature, j) => Array.ConvertAll(feature, value => double.IsFinite(value) ? value : standIns[j])),
            ],
        };

    /// <summary>The samples in a seeded order. For a logistic model the classes come one after the other, so that dealing them out balances them.</summary>
    public int[] Shuffled(ModelKind kind, DrawSource random)
    {
        int[] order = [.. Enumerable.Range(0, Samples)];
        random.Shuffle(order);
        return kind == ModelKind.Logistic ? [.. order.OrderBy(i => Response[i])] : order;
    }
}
