using RobustScreening.Engine.Vectors;

namespace RobustScreening.Engine.Models;

/// <summary>The mean negative log-likelihood + λ‖β‖₁, by Newton steps that are each a weighted lasso.</summary>
internal sealed class LogisticLassoSolver : PathSolver
{
    private const int MostNewtonSteps = 100;

    // A fitted probability of 0 or 1 would have no weight, and its step no bound.
    private const double LeastWeight = 1e-5;

    private readonly double[] response,
        logOdds,
        weights;
    private readonly double[][] weighted;
    private readonly double[] curvatures;
    private double moved;

    public LogisticLassoSolver(GroupedDesign design, double[] response)
        : base(design)
    {
        var (n, share) = (response.Length, Math.Clamp(response.Average(), 1e-9, 1 - 1e-9));
        (this.response, logOdds, weights, Residuals) = (response, new double[n], new double[n], new double[n]);
        (weighted, curvatures) = ([.. Groups.Select(_ => new double[n])], new double[Groups.Count]);
        Intercept = Math.Log(share / (1 - share));
        Linearise();
    }

    public override double Loss => logOdds.Select((eta, i) => Deviance(response[i], eta)).Sum();

    /// <summary>y − p, less the weighted change in the log odds since the last Newton step.</summary>
    private double[] Residuals { get; }

    protected override double Tolerance => 1e-8;

    public static double Deviance(double outcome, double logOdds) =>
        2 * (Math.Max(logOdds, 0) + Math.Log(1 + Math.Exp(-Math.Abs(logOdds))) - (outcome * logOdds));

    public override void Solve(double penalty, CancellationToken cancellation)
    {
        moved = double.MaxValue;
        for (var steps = 0; steps < MostNewtonSteps && moved > 100 * Tolerance; steps++)
        {
            moved = 0;
            Descend(penalty, cancellation);
            Linearise();
        }
    }

    protected override double Gradient(int group, int column) => VectorMath.Dot(Groups[group][column], Residuals) / Residuals.Length;

    protected override double Update(int group, double penalty)
    {
        double change;
        if (group == 0)
        {
            Intercept += change = VectorMath.Mean(Residuals) / VectorMath.Mean(weights);
            VectorMath.AddScaled(Residuals, -change, weights);
        }
        else if (Groups[group].Length > 0)
        {
            var pull = Gradient(group, 0) + (curvatures[group] * Coefficients[group][0]);
            var next = Math.Abs(pull) <= penalty * (1 + 1e-12) ? 0 : (pull - Math.CopySign(penalty, pull)) / curvatures[group];
            (change, Coefficients[group][0]) = (next - Coefficients[group][0], next);
            VectorMath.AddScaled(Residuals, -change, weighted[group]);
        }
        else
        {
            return 0;
        }

        moved = Math.Max(moved, Math.Abs(change));
        return Math.Abs(change);
    }

    private void Linearise()
    {
        Array.Fill(logOdds, Intercept);
        var features = Enumerable.Range(1, Groups.Count - 1).Where(g => Groups[g].Length > 0).ToList();
        features.ForEach(g => VectorMath.AddScaled(logOdds, Coefficients[g][0], Groups[g][0]));
        for (var i = 0; i < logOdds.Length; i++)
        {
            var probability = 1 / (1 + Math.Exp(-logOdds[i]));
            (Residuals[i], weights[i]) = (response[i] - probability, Math.Max(LeastWeight, probability * (1 - probability)));
        }

        foreach (var g in features)
        {
            var (column, product) = (Groups[g][0], weighted[g]);
            for (var i = 0; i < column.Length; i++)
            {
                product[i] = weights[i] * column[i];
            }

            curvatures[g] = VectorMath.Dot(product, column) / column.Length;
        }
    }
}
