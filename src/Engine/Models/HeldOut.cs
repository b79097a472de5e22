using RobustScreening.Engine.Numerics;

namespace RobustScreening.Engine.Models;

/// <summary>One split's error: the mean squared error, or for a logistic model the share misclassified.</summary>
/// <param name="BaselineError">That of predicting the training samples' mean, or their larger class.</param>
/// <param name="Auc">NaN unless the model is logistic and both classes were held out.</param>
internal readonly record struct HeldOut(double Error, double BaselineError, double Auc)
{
    public static int TestCount(int samples, double fraction) => Math.Clamp((int)Math.Round(fraction * samples), 1, samples - 1);

    /// <summary>The test subjects, or samples, are spaced evenly through a seeded order, which shares a logistic model's classes out in proportion.</summary>
    public static (int[] Train, int[] Test) Split(ModelData data, ModelOptions options, double testFraction, int split)
    {
        var units = data.Shuffled(options.Kind, new DrawSource(options.Seed, -2 - split));
        var count = TestCount(units.Length, testFraction);
        int[] test = [.. Enumerable.Range(0, count).SelectMany(k => units[(int)((k + 0.5) * units.Length / count)]).Order()];
        return ([.. Enumerable.Range(0, data.Samples).Except(test)], test);
    }

    public static HeldOut Of(ModelData train, ModelData test, ModelOptions options, CancellationToken cancellation = default)
    {
        var predicted = TunedModel.Fit(train, options, cancellation).Predict(test);
        var mean = train.Response.Average();
        var y = test.Response;
        if (options.Kind != RefinementModel.Logistic)
        {
            return new HeldOut(
                y.Zip(predicted, (actual, guess) => Math.Pow(actual - guess, 2)).Average(),
                y.Average(actual => Math.Pow(actual - mean, 2)),
                double.NaN
            );
        }

        return new HeldOut(
            y.Zip(predicted, (actual, logOdds) => (logOdds > 0) == (actual == 1) ? 0.0 : 1).Average(),
            y.Average(actual => (mean > 0.5) == (actual == 1) ? 0.0 : 1),
            AreaUnderCurve(predicted, y)
        );
    }

    /// <summary>The chance that a case scores above a control, a tie counting as half.</summary>
    public static double AreaUnderCurve(double[] scores, double[] outcomes)
    {
        double controls = 0,
            wins = 0;
        foreach (var tied in scores.Zip(outcomes).GroupBy(sample => sample.First, sample => sample.Second).OrderBy(tied => tied.Key))
        {
            var cases = tied.Sum();
            var others = tied.Count(outcome => outcome == 0);
            wins = wins + (cases * (controls + (others / 2.0)));
            controls = controls + others;
        }

        return wins / (controls * (outcomes.Length - controls));
    }
}
