namespace RobustScreening.Engine.Data;

internal static class Sequence
{
    public static int[] Range(int first, int count) => [.. Enumerable.Range(first, count)];

    /// <summary>Cuts so many things into stretches whose lengths differ by at most one.</summary>
    public static IEnumerable<(int First, int Count)> Evenly(int things, int parts)
    {
        parts = Math.Min(things, parts);
        int Edge(int part) => (int)((long)things * part / parts);
        return Enumerable.Range(0, parts).Select(part => (Edge(part), Edge(part + 1) - Edge(part)));
    }

    /// <summary>At most so many, spread evenly.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> all, int most) => [.. Evenly(all.Count, most).Select(stretch => all[stretch.First])];
}
