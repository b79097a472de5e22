using RobustScreening.Engine.Numerics;

namespace RobustScreening.Engine.Models;

/// <param name="BasisSize">For a varying-coefficient model.</param>
internal sealed record ModelOptions(RefinementModel Kind, RefinementTuning Tuning, int BasisSize, long Seed);

/// <summary>A path, and the step on it with the least BIC or cross-validated error.</summary>
internal sealed record TunedModel(ModelPath Path, double[] Criteria)
{
    private const int Folds = 10;

    public PathStep Chosen => Path.Steps[Array.IndexOf(Criteria, Criteria.Min())];

    public static TunedModel Fit(ModelData data, ModelOptions options, CancellationToken cancellation = default)
    {
        var path = new ModelPath(options.Kind, data, options.BasisSize, null, cancellation);
        return new TunedModel(
            path,
            options.Tuning == RefinementTuning.Bic ? Bic(path, options.Kind) : CrossValidate(path, data, options, cancellation)
        );
    }

    public double[] Predict(ModelData samples) => Path.Predictor(samples)(Chosen);

    /// <summary>Wang, Li and Leng's (2009) BIC, whose factor ln ln d allows for the number of candidates.</summary>
    private static double[] Bic(ModelPath path, RefinementModel kind)
    {
        double n = path.Data.Samples,
            perCoefficient = Math.Log(n) / n * Math.Max(1, Math.Log(Math.Log(Math.Max(3, path.Data.Features.Count))));

        // The floor lets the smallest of several perfect fits win.
        var floor = Math.Max(1e-12 * path.Steps[0].Loss, double.Epsilon * n);
        return
        [
            .. path.Steps.Select(step =>
                (kind == RefinementModel.Logistic ? step.Loss / n : Math.Log(Math.Max(step.Loss, floor) / n))
                + (step.Freedom * perCoefficient)
            ),
        ];
    }

    private static double[] CrossValidate(ModelPath whole, ModelData data, ModelOptions options, CancellationToken cancellation)
    {
        var order = data.Shuffled(options.Kind, new DrawSource(options.Seed, -1));
        var errors = new double[whole.Steps.Count];
        double[] penalties = [.. whole.Steps.Select(step => step.Penalty)];
        for (var fold = 0; fold < Math.Min(Folds, order.Length); fold++)
        {
            var held = data.Take([.. order.Where((_, place) => place % Folds == fold).SelectMany(unit => unit)]);
            var path = new ModelPath(
                options.Kind,
                data.Take([.. order.Where((_, place) => place % Folds != fold).SelectMany(unit => unit)]),
                options.BasisSize,
                penalties,
                cancellation
            );
            var predict = path.Predictor(held);
            for (var k = 0; k < errors.Length; k++)
            {
                errors[k] +=
                    predict(path.Steps[Math.Min(k, path.Steps.Count - 1)])
                        .Zip(held.Response, (predicted, y) =>
                            options.Kind == RefinementModel.Logistic
                                ? LogisticLassoSolver.Deviance(y, predicted)
                                : (y - predicted) * (y - predicted)
                        )
                        .Sum() / data.Samples;
            }
        }

        return errors;
    }
}
