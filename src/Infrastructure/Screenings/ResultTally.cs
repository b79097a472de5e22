using RobustScreening.Domain;
using RobustScreening.Engine;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Results;
using RobustScreening.Engine.Runs;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>What a ranking comes to, counted as its windows go by.</summary>
internal sealed class ResultTally(Run run)
{
    /// <summary>The false discovery rate that is spoken of where the request names none.</summary>
    public const double UsualLevel = 0.05;

    private readonly Examples infinite = new();
    private readonly Examples unscored = new();
    private readonly Examples inOneGroup = new();
    private readonly Examples opposed = new();
    private int selectedInVain;
    private int atFloor;
    private int hiddenByFloor;
    private int mostDraws;

    public double Level { get; } = run.Options.Fdr ?? UsualLevel;

    public int Features { get; private set; }

    public int Tests { get; private set; }

    public int Selected { get; private set; }

    public int Significant { get; private set; }

    public void Add(ScoreTable window, string[] names)
    {
        Features += window.Count;
        foreach (var q in window.Read(Columns.QValue))
        {
            Tests += double.IsNaN(q) ? 0 : 1;
            Significant += q <= Level ? 1 : 0;
        }

        foreach (var row in RowsWith(window, Columns.Selected))
        {
            Selected++;
            selectedInVain += window.NumberAt(Columns.QValue, row) > Level ? 1 : 0;
            opposed.Add(IsOpposed(window, row), names[row]);
        }

        foreach (var row in RowsWith(window, Columns.AtFloor))
        {
            atFloor++;
            hiddenByFloor += window.NumberAt(Columns.QValue, row) > Level ? 1 : 0;
            mostDraws = Math.Max(mostDraws, window.Of(Columns.Replicates)[row]);
        }

        RowsWith(window, Columns.DroppedInfinity).ForEach(row => infinite.Add(holds: true, names[row]));
        RowsWith(window, Columns.InOneGroupOnly).ForEach(row => inOneGroup.Add(holds: true, names[row]));
        var firstUnscored = window.Read(Columns.Status).IndexOfAnyExcept((byte)FeatureStatus.Scored);
        for (var row = firstUnscored; row >= 0 && row < window.Count; row++)
        {
            unscored.Add(!window.IsScored(row), names[row]);
        }
    }

    public IEnumerable<Warning> Warnings()
    {
        var isAdaptive = Stopping.IsAdaptive(run.Options);
        if (isAdaptive && mostDraws < Stopping.LastCap && Stopping.NeedsMore(Tests, atFloor, mostDraws))
        {
            yield return new(
                "draws-limited",
                $"Draws stopped at {mostDraws:N0}, because more would pass the limit on work. The p-values marked 'atFloor' could be smaller."
            );
        }
        else if (isAdaptive && hiddenByFloor > 0)
        {
            yield return new(
                "held-by-floor",
                $"No draw of {mostDraws:N0} reached {Count(hiddenByFloor, "feature")}, and only that floor on p keeps them from an FDR of {100 * Level:G3}%. "
                    + "Screen again with analytic p-values, which have none."
            );
        }

        if (infinite.Count > 0)
        {
            yield return new("infinite-values", $"The method '{run.Method.Name}' takes Inf and -Inf as missing. They occur in {infinite}.");
        }

        if (unscored.Count > 0)
        {
            yield return new("unscored-features", $"These features are constant or have too few samples, and rank last: {unscored}.");
        }

        if (inOneGroup.Count > 0 && (run.Options.Gaps ?? GapRule.Skip) == GapRule.Skip)
        {
            yield return new(
                "seen-in-one-group",
                $"These features have values in one group only, which skipping their gaps cannot show: {inOneGroup}. "
                    + (
                        run.Method.Needs.KeepsInfinities
                            ? "If a gap means too little to detect, set 'gaps' to 'lowest'."
                            : "If a gap means too little to detect, they may differ most of all: sort by 'presentInCase' or 'presentInReference'."
                    )
            );
        }

        if (opposed.Count > 0)
        {
            yield return new(
                "effect-against-direction",
                $"In these selected features 'effect' and 'spearman' differ in sign: {opposed}. 'effect' is a least-squares fit, which a few extreme values can turn over, "
                    + "and it leaves out gaps that were ranked lowest. 'spearman' is from ranks, and is the direction that was tested."
            );
        }

        if (run.Options.Fdr is null && selectedInVain > 0)
        {
            yield return new(
                "selection-not-significant",
                $"{selectedInVain:N0} of the {Count(Selected, "selected feature")} have a q-value above {Level}, so they may well be noise. "
                    + "For a list that can be called significant, select by 'fdr'."
            );
        }
    }

    private static List<int> RowsWith(ScoreTable window, Column<byte> flag)
    {
        var flags = window.Read(flag);
        var rows = new List<int>();
        for (var row = 0; flags[row..].IndexOf((byte)1) is >= 0 and var skipped; row += skipped + 1)
        {
            rows.Add(row + skipped);
        }

        return rows;
    }

    /// <summary>A correlation within two standard errors of 0 has no direction to be at odds with.</summary>
    private static bool IsOpposed(ScoreTable window, int row)
    {
        var correlation = window.NumberAt(Columns.Spearman, row);
        return correlation * window.NumberAt(Columns.Effect, row) < 0
            && Math.Abs(correlation) * Math.Sqrt(window.NumberAt(Columns.Observed, row)) >= 2;
    }

    private sealed class Examples
    {
        private readonly List<string> first = [];

        public int Count { get; private set; }

        public void Add(bool holds, string name)
        {
            if (holds && ++Count <= Few)
            {
                first.Add(name);
            }
        }

        public override string ToString() => FirstFew(first, Count, Few);
    }
}
