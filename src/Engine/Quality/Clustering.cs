namespace RobustScreening.Engine.Quality;

internal static class Clustering
{
    /// <summary>
    /// The leaves of an average-linkage tree, from left to right. It follows a chain of nearest neighbours, which
    /// takes n² steps.
    /// </summary>
    public static int[] Order(double[][] similarities)
    {
        var near = Array.ConvertAll(similarities, row => row.ToArray());
        List<int>?[] clusters = [.. near.Select((_, leaf) => new List<int> { leaf })];
        var chain = new List<int>();
        var left = near.Length;
        while (left > 1)
        {
            chain.AddRange(chain.Count == 0 ? [Array.FindIndex(clusters, cluster => cluster is not null)] : []);
            var last = chain[^1];

            // On a tie the chain turns back, or it could go round for ever.
            var nearest = chain.Count > 1 ? chain[^2] : -1;
            for (var other = 0; other < near.Length; other++)
            {
                nearest =
                    other != last && clusters[other] is not null && (nearest < 0 || near[last][other] > near[last][nearest])
                        ? other
                        : nearest;
            }

            if (chain.Count == 1 || nearest != chain[^2])
            {
                chain.Add(nearest);
                continue;
            }

            chain.RemoveRange(chain.Count - 2, 2);
            Merge(Math.Min(last, nearest), Math.Max(last, nearest), near, clusters);
            left--;
        }

        return [.. clusters[0]!];
    }

    private static void Merge(int kept, int gone, double[][] near, List<int>?[] clusters)
    {
        var share = (double)clusters[kept]!.Count / (clusters[kept]!.Count + clusters[gone]!.Count);
        for (var other = 0; other < near.Length; other++)
        {
            near[kept][other] = near[other][kept] = (share * near[kept][other]) + ((1 - share) * near[gone][other]);
        }

        clusters[kept]!.AddRange(clusters[gone]!);
        clusters[gone] = null;
    }
}
