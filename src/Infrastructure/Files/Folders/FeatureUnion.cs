using System.Text;

namespace RobustScreening.Infrastructure.Files.Folders;

/// <summary>
/// The features of several files, matched by name, in the order first met. The second use of a name in one file
/// is the second in another.
/// </summary>
internal sealed class FeatureUnion(ReadContext context)
{
    private readonly Dictionary<string, int> firsts = [];
    private readonly List<int> nextOfName = [];
    private readonly List<int> lastFile = [];
    private readonly List<byte[]> spellings = [];
    private int file = -1;
    private int expected;

    public List<string> Names { get; } = [];

    public void StartFile()
    {
        file++;
        expected = 0;
    }

    /// <summary>Files mostly list their features in one order, which takes no string and no lookup.</summary>
    public bool TryNext(ReadOnlySpan<byte> name, out int place)
    {
        place = expected;
        if (place >= spellings.Count || lastFile[place] == file || !name.SequenceEqual(spellings[place]))
        {
            return false;
        }

        lastFile[expected++] = file;
        return true;
    }

    public int PlaceOf(string name)
    {
        var place = firsts.GetValueOrDefault(name, -1);
        var before = -1;
        for (; place >= 0 && lastFile[place] == file; place = nextOfName[place])
        {
            before = place;
        }

        place = place < 0 ? Add(name, before) : place;
        lastFile[place] = file;
        expected = place + 1;
        return place;
    }

    private int Add(string name, int before)
    {
        var place = Names.Count < context.Limits.Features ? Names.Count : throw FileRefusals.TooManyFeatures(context.Limits);
        Names.Add(context.Keep(name));
        spellings.Add(Encoding.UTF8.GetBytes(name));
        nextOfName.Add(-1);
        lastFile.Add(-1);
        if (before >= 0)
        {
            nextOfName[before] = place;
        }

        firsts.TryAdd(name, place);
        return place;
    }
}
