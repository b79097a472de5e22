using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Ordering;

namespace RobustScreening.Engine.Models;

internal enum RefinementModel
{
    Linear,
    Logistic,
    VaryingCoefficient,
    Forward,
}

internal enum RefinementTuning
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

    /// <summary>Columns that stay in the model without a penalty. They should be of like size.</summary>
    public IReadOnlyList<double[]> Held { get; init; } = [];

    /// <summary>A code for each sample; those with one code are held out together.</summary>
    public double[]? Subjects { get; init; }

    public ModelData Take(int[] rows)
    {
        double[] Of(double[] column) => Array.ConvertAll(rows, row => column[row]);
        return new ModelData([.. Features.Select(Of)], Of(Response), Exposure is null ? null : Of(Exposure))
        {
            Held = [.. Held.Select(Of)],
            Subjects = Subjects is null ? null : Of(Subjects),
        };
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

    /// <summary>The samples of each subject, or each sample alone.</summary>
    public int[][] Units() => [.. Enumerable.Range(0, Samples).GroupBy(i => Subjects?[i] ?? i).Select(unit => unit.ToArray())];

    /// <summary>The units in a seeded order. For a logistic model the classes come one after the other, so that dealing them out balances them.</summary>
    public int[][] Shuffled(RefinementModel kind, DrawSource random)
    {
        var units = Units();
        int[] order = [.. Enumerable.Range(0, units.Length)];
        random.Shuffle(order);
        var shuffled = order.Select(unit => units[unit]);
        return kind == RefinementModel.Logistic ? [.. shuffled.OrderBy(unit => unit.Average(i => Response[i]))] : [.. shuffled];
    }
}
