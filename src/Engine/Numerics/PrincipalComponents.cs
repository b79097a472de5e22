using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics;

/// <param name="Share">Of the variance.</param>
internal sealed record Component(double[] Scores, double Share);

internal static class PrincipalComponents
{
    private const int Iterations = 150;

    /// <summary>By power iteration, with each component taken out before the next is sought.</summary>
    /// <param name="features">Centred, without gaps. They are used up.</param>
    public static Component[] Of(double[][] features, int count)
    {
        var n = features[0].Length;
        var total = Math.Max(double.Epsilon, features.Sum(feature => VectorMath.Dot(feature, feature)));
        Component Next()
        {
            double[] direction = [.. Enumerable.Range(0, n).Select(sample => new DrawSource(0, sample).NextUniform())];
            for (var step = 0; step < Iterations; step++)
            {
                var next = new double[n];
                Array.ForEach(features, feature => VectorMath.AddScaled(next, VectorMath.Dot(feature, direction), feature));
                VectorMath.Standardise(next, 1);
                direction = next;
            }

            var variance = features.Sum(feature => Math.Pow(VectorMath.Dot(feature, direction), 2));
            Array.ForEach(features, feature => VectorMath.AddScaled(feature, -VectorMath.Dot(feature, direction), direction));
            return new Component(Array.ConvertAll(direction, score => score * Math.Sqrt(variance)), variance / total);
        }

        return [.. Enumerable.Range(0, count).Select(_ => Next())];
    }
}
