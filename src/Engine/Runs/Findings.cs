using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Runs;

/// <summary>What the stages of a run have found so far, each under its name. A finding whose meaning changes takes a new name.</summary>
internal sealed class Findings(IReadOnlyDictionary<string, ScoreTable> tables)
{
    public const string Shortlist = "shortlist";

    public static Findings None { get; } = new(new Dictionary<string, ScoreTable>());

    public ScoreTable? this[string name] => tables.GetValueOrDefault(name);

    public Findings With(string name, ScoreTable table) => new(new Dictionary<string, ScoreTable>(tables) { [name] = table });

    public Findings Only(params string[] names) => new(tables.Where(finding => names.Contains(finding.Key)).ToDictionary());

    /// <summary>Those that are new or have changed.</summary>
    public IEnumerable<KeyValuePair<string, ScoreTable>> Since(Findings earlier) =>
        tables.Where(finding => earlier[finding.Key] != finding.Value);
}
