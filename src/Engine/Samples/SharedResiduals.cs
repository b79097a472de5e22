using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Samples;

/// <summary>A column with a design taken out. A batch's outcomes have one design, so the residuals are kept for the next of them.</summary>
internal sealed class SharedResiduals
{
    private double[] residuals = [];
    private Basis? removed;
    private double? squares;

    /// <summary>Another feature has taken the column's place.</summary>
    public void Forget()
    {
        removed = null;
        squares = null;
    }

    /// <param name="isCentred">Whether the constant, the design's first column, is out already.</param>
    /// <param name="mayKeep">False where the design is refitted for each feature.</param>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<double> Of(ReadOnlySpan<double> values, Basis design, bool isCentred, bool mayKeep)
    {
        if (design.Columns == 1 && isCentred)
        {
            squares = removed is null ? squares : null;
            removed = null;
            return values;
        }

        Buffers.Grow(ref residuals, values.Length);
        var left = residuals.AsSpan(0, values.Length);
        if (design != removed || !mayKeep)
        {
            values.CopyTo(left);
            design.Subtract(left, firstColumn: isCentred ? 1 : 0);
            removed = design;
            squares = null;
        }

        return left;
    }

    public double SumOfSquares(ReadOnlySpan<double> lastResiduals) => squares ??= VectorMath.Dot(lastResiduals, lastResiduals);
}
