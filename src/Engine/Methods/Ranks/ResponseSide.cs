using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ranks;

/// <summary>The design Q and the response's residual scores ψ₁ and ψ₂, on the rows that a feature has.</summary>
internal sealed class ResponseSide(int capacity, int subjects, int columns)
{
    /// <summary>A score of which at most this times √m in length is left does not exist.</summary>
    public const double Nothing = 1e-7;

    private const double LeastFreedom = 2.5;

    private readonly ScoreTest?[] tests = new ScoreTest?[2];
    private readonly Relabellings relabellings = new();
    private Basis? restricted;

    public Basis Basis { get; private set; } = null!;

    /// <summary>How many of the response's scores can be tested against.</summary>
    public int Count { get; private set; }

    /// <summary>Whether ψ₁ exists, be it with too few degrees of freedom.</summary>
    public bool HasResponse { get; private set; }

    public double LeastPValue { get; private set; }

    public ScoreTest this[int score] => tests[score]!;

    public void Fit(RankFit fit, ObservedRows seen)
    {
        Basis = fit.Basis;
        if (!seen.IsComplete)
        {
            restricted ??= new Basis(capacity, columns);
            restricted.Restrict(fit.Basis, seen.Rows, seen.Shrinkage);
            Basis = restricted;
        }

        Count = 0;
        HasResponse = false;
        while (Count < fit.Scores.Length && TryAdd(fit.Scores[Count], seen))
        {
            Count++;
        }

        LeastPValue = fit.ClassCount == 0 ? 0 : Math.Min(1, 2 * Math.Exp(-relabellings.LogCount(fit, seen)));
    }

    private bool TryAdd(double[] score, ObservedRows seen)
    {
        var test = tests[Count] ??= new ScoreTest(capacity, subjects);
        var psi = test.Start(seen.Count);
        seen.Gather(score, psi);
        for (var pass = 0; pass < 2; pass++)
        {
            Basis.Remove(psi);
            if (Count > 0)
            {
                VectorMath.AddScaled(psi, -VectorMath.Dot(psi, this[0].Psi), this[0].Psi);
            }
        }

        var length = Math.Sqrt(VectorMath.Dot(psi, psi));
        if (length <= Nothing * Math.Sqrt(seen.Samples))
        {
            return false;
        }

        HasResponse = true;
        VectorMath.Rescale(psi, 0, 1 / length);
        test.Finish(Basis, seen);
        return test.Freedom >= LeastFreedom;
    }
}
