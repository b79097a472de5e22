namespace RobustScreening.Engine.Results;

internal static class Directions
{
    /// <summary>
    /// 1 or −1 by the rank correlation, or for a method without one by the effect; 0 where there is neither.
    /// </summary>
    public static int Of(ScoreTable table, int row)
    {
        if (table.Find(Columns.Spearman, row) is { } correlation)
        {
            return Math.Sign(correlation);
        }

        var effect = table.NumberAt(Columns.Effect, row);
        return Math.Abs(effect) >= 1e-9 * table.NumberAt(Columns.StandardError, row) ? Math.Sign(effect) : 0;
    }
}
