namespace RobustScreening.Infrastructure.Datasets;

/// <summary>A feature's annotations are stored as one text, in the order of the dataset's list of their names.</summary>
internal static class FeatureAnnotations
{
    private const char Separator = '\u001F';

    public static string Join(IEnumerable<string> texts) =>
        string.Join(Separator, texts.Select(text => text.Replace(Separator, ' ').Replace('\0', ' ')));

    public static string[] Split(string joined) => joined.Split(Separator);

    public static bool IsSymbol(string name) =>
        string.Concat(name.Where(char.IsLetter)).ToLowerInvariant()
            is "symbol"
                or "genesymbol"
                or "genesymbols"
                or "genename"
                or "genenames"
                or "hgncsymbol"
                or "mgisymbol"
                or "externalgenename";
}
