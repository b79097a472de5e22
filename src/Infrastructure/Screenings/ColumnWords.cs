using System.Text.RegularExpressions;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>What a column's name suggests that it holds.</summary>
internal static partial class ColumnWords
{
    public static bool IsSubject(string name) => SubjectName().IsMatch(Words(name));

    public static bool IsEvent(string name) => EventName().IsMatch(Words(name));

    public static bool IsPlainlyEvent(string name) => Words(name).Trim() is "event" or "censored" or "cnsr";

    /// <summary>In such a flag, 1 and yes may mean that the event did not come.</summary>
    public static bool IsCensoring(string name) => CensoringName().IsMatch(Words(name));

    public static bool IsTime(string name) => TimeName().IsMatch(Words(name));

    public static bool IsBatch(string name) => BatchName().IsMatch(Words(name));

    /// <summary>A name as lower-case words with spaces around them: <c>patientID</c> gives " patient id ".</summary>
    private static string Words(string name) => $" {WordBreak().Replace(name, " ").ToLowerInvariant().Trim()} ";

    [GeneratedRegex("[^A-Za-z0-9]+|(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordBreak();

    [GeneratedRegex(
        "^ (host |study )?(subject|subj|usubj|patient|donor|individual|participant|person|animal|mouse|rat|volunteer|pair)( ?(id|no|nr|number|code|name))? $"
    )]
    private static partial Regex SubjectName();

    [GeneratedRegex(
        " (event|status|fustat|dead|death|died|deceased|vital|censor|censored|censorship|cens|cnsr|relapse|recurrence|progression) "
    )]
    private static partial Regex EventName();

    [GeneratedRegex(
        "censor|censur|zensiert|cnsr|alive|living| (os|pfs|dfs|rfs|efs)?(cens|csr)[0-9]* | (survived|survivor|(event|disease|relapse|progression|recurrence) free) $"
    )]
    private static partial Regex CensoringName();

    [GeneratedRegex("time|surv|follow|contact| (days?|weeks?|months?|years?|os|pfs|dfs|rfs|dss|efs|tte|duration|aval|fu) ")]
    private static partial Regex TimeName();

    [GeneratedRegex(
        " (batch|plate|site|centre|center|run|lane|chip|slide|cohort|study|cage|litter|block|flowcell|operator|plex|replicate|rep)(es|s)?( ?(id|no|nr|number))? $"
    )]
    private static partial Regex BatchName();
}
