using ScottPlot.TickGenerators;

namespace RobustScreening.Api.Plots;

internal static class Ticks
{
    /// <summary>
    /// Round numbers within the points' range only, where an axis goes on beyond it to make room for names.
    /// </summary>
    public static NumericManual Between(double low, double high, bool isSigned = true)
    {
        var rough = Math.Max(high - low, 1e-9 * (1 + Math.Abs(high))) / 5;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step =
            power
            * (
                (rough / power) switch
                {
                    > 7 => 10,
                    > 3.2 => 5,
                    > 1.4 => 2,
                    _ => 1,
                }
            );
        double[] ticks = [.. Enumerable.Range(0, 12).Select(k => (Math.Ceiling(low / step) + k) * step).Where(tick => tick <= high)];
        return new NumericManual(ticks, Array.ConvertAll(ticks, tick => $"{(isSigned ? tick + 0.0 : Math.Abs(tick)):G6}"));
    }
}
