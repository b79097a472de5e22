namespace RobustScreening.Engine.Results;

internal static class PValueOrder
{
    /// <summary>Adds q-values and the selection to a table of tests, and gives its rows by p-value.</summary>
    /// <param name="tieBreak">Among equal p-values, lower comes first.</param>
    public static int[] Of(ScoreTable table, double fdr, Func<int, double> tieBreak)
    {
        var (p, q) = (table.Of(Columns.PValue), table.Of(Columns.QValue));
        p.CopyTo(q, 0);
        BenjaminiHochberg.Adjust(q);
        Array.ConvertAll(q, value => Convert.ToByte(value <= fdr)).CopyTo(table.Of(Columns.Selected), 0);
        return [.. Enumerable.Range(0, table.Count).OrderBy(row => p[row]).ThenBy(tieBreak)];
    }
}
