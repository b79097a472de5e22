using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Bytes;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>What the samples of a set of files are called.</summary>
/// <param name="Aliases">Other spellings of all the names, on which a sheet may join.</param>
/// <param name="Ending">What the files' own names all end in.</param>
internal sealed record SampleNames(string[] Ids, IReadOnlyList<string[]> Aliases, string Ending)
{
    /// <summary>
    /// By the files' names, less the ending that all share; or where those are all alike, by the nearest folder
    /// that differs.
    /// </summary>
    public static SampleNames Of(IReadOnlyList<Member> files)
    {
        string[][] paths = [.. files.Select(file => WithoutGzip(file.Name).Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries))];
        string[] Level(int up) => Array.ConvertAll(paths, path => up < path.Length ? path[^(up + 1)] : "");
        var depth = Enumerable.Range(0, paths.Max(path => path.Length)).FirstOrDefault(up => Level(up).Distinct().Count() > 1, -1);
        if (depth < 0)
        {
            var cause = files[0].Name == "" ? "were sent without names" : $"are all called {Quote(files[0].Name)}";
            throw RefusalException.Invalid(
                "repeated-id",
                $"The files {cause}, so nothing says which sample each is. Send their folder as a zip or a tar, or give each part its path as the file name."
            );
        }

        var names = Level(depth);
        List<string[]> cuts = [.. Endings(names).Select(length => Array.ConvertAll(names, name => name[..^length]))];
        var ids = depth == 0 && cuts.Count > 0 ? cuts[^1] : names;
        if (ids.Index().GroupBy(id => id.Item).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw RefusalException.Invalid(
                "repeated-id",
                $"{FirstFew([.. repeated.Select(id => files[id.Index].Name)])} would all be the sample {Quote(repeated.Key)}. "
                    + "Remove or rename all but one. If they are lanes of one library, name them apart, and screen with 'pool' and 'minPooled' of 1."
            );
        }

        string[][] others =
        [
            [.. files.Select(file => file.FileName)],
            [.. files.Select(file => file.Name)],
            names,
            .. cuts,
            [.. names.Select(name => name.Split('.')[0])],
            Level(depth + 1),
        ];
        return new SampleNames(
            ids,
            [.. others.Where(alias => alias.Distinct().Count() == ids.Length)],
            depth == 0 ? names[0][ids[0].Length..] : Level(0)[0]
        );
    }

    public static string WithoutGzip(string name) => name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;

    /// <summary>
    /// The lengths of the endings that all names share and that start at a dot, a hyphen or an underscore, from the
    /// shortest.
    /// </summary>
    private static IEnumerable<int> Endings(string[] names) =>
        Enumerable
            .Range(1, Math.Max(0, names.Min(name => name.Length) - 1))
            .TakeWhile(length => Array.TrueForAll(names, name => name[^length] == names[0][^length]))
            .Where(length => names[0][^length] is '.' or '-' or '_');
}
