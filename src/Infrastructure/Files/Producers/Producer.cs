using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files.Producers;

/// <summary>One kind of value that a table has for every sample.</summary>
/// <param name="Pattern">Of its columns' names. The group <c>id</c> is the sample's own name.</param>
internal sealed record Quantity(string Name, [StringSyntax("Regex")] string Pattern)
{
    // Anchored, and with one open-ended part, a pattern takes linear time. NonBacktracking would cost every start 0.2 s.
    private readonly Regex regex = new($"^(?:{Pattern})$", RegexOptions.IgnoreCase);

    public string? SampleOf(string column) => regex.Match(column) is { Success: true } match ? match.Groups["id"].Value : null;
}

/// <summary>The columns of a table that has a row for each sample and feature. Of each list, the first that it has counts.</summary>
internal sealed record LongShape(string[] Samples, string[] Features, string[] Values)
{
    /// <summary>For a column of values, the columns that name what it measures, where those are not <see cref="Features"/>.</summary>
    public Func<string, string[]>? FeaturesOf { get; init; }

    public bool Fits(IReadOnlyList<string> header) =>
        new[] { Samples, Features }.All(names => names.Any(name => Producer.Place(header, name) >= 0));
}

/// <summary>What a known program writes.</summary>
/// <param name="Signs">Its header has all the names of one of these lists, and starts with the first.</param>
internal sealed record Producer(string Name, Layout Layout, params string[][] Signs)
{
    /// <summary>Where the dataset's <c>format</c> names it.</summary>
    public string? Format { get; init; }

    /// <summary>The first of these that it has names the rows, and the others stand in where that is empty.</summary>
    public string[] Names { get; init; } = [];

    /// <summary>Columns that are neither samples nor features.</summary>
    public string[] Others { get; init; } = [];

    /// <summary>No column up to the last of these is a sample.</summary>
    public string[] LastOthers { get; init; } = [];

    /// <summary>Its layers, the usual one first. Where it has any, no other column is a sample.</summary>
    public Quantity[] Quantities { get; init; } = [];

    /// <summary>Columns of figures on each sample that are never a layer, where their names do not start or end with the sample's.</summary>
    public Quantity? OtherFigures { get; init; }

    /// <summary>Whether the user chooses the order of the columns, so that a sign may start anywhere.</summary>
    public bool IsInAnyOrder { get; init; }

    /// <summary>A column whose value says which layer a row belongs to.</summary>
    public string? LayerColumn { get; init; }

    /// <summary>Columns in which a plus or TRUE marks a decoy or a contaminant.</summary>
    public string[] Flags { get; init; } = [];

    /// <summary>What the names of those start with.</summary>
    public string[] DecoyPrefixes { get; init; } = [];

    /// <summary>Rows of the body that describe the columns.</summary>
    public string[] LabelRows { get; init; } = [];

    /// <summary>One of those, which the file must have, and which is empty in the columns that are no features.</summary>
    public string? FeatureRow { get; init; }

    public string[] Missing { get; init; } = [];

    public Func<string, string>? Undecorate { get; init; }

    public LongShape? Long { get; init; }

    /// <summary>Whether its variables, and its sample sheet's, follow PLINK's codes.</summary>
    public bool IsPlink { get; init; }

    public static int Place(IReadOnlyList<string> header, string name) =>
        Enumerable.Range(0, header.Count).FirstOrDefault(column => Same(header[column], name), -1);

    /// <summary>Letter case does not count, nor do the dots that R puts for spaces.</summary>
    public static bool Same(string cell, string name) =>
        cell.Length == name.Length && cell.Zip(name).All(pair => Fold(pair.First) == Fold(pair.Second));

    public bool Writes(IReadOnlyList<string> header) =>
        header.FirstOrDefault(name => name != "") is { } first
        && Signs.Any(sign => (IsInAnyOrder || Same(first, sign[0])) && sign.All(name => Place(header, name) >= 0));

    private static char Fold(char letter) => letter is ' ' or '_' ? '.' : char.ToUpperInvariant(letter);
}
