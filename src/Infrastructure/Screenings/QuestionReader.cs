using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;
using RobustScreening.Infrastructure.Files;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>A request with its names resolved and its labels coded.</summary>
/// <param name="Request">With the columns' own names.</param>
/// <param name="LeftOut">The features that it names, but as its response.</param>
internal sealed record ResolvedRequest(
    ScreeningRequest Request,
    Question Question,
    CodedColumn Response,
    IReadOnlyList<CodedColumn?> Exposures,
    HashSet<int> LeftOut
)
{
    public CodedColumn? Event { get; init; }

    public CodedColumn? Subject { get; init; }

    public CodedColumn? Interaction { get; init; }

    /// <summary>The request as it is stored.</summary>
    public ScreeningRequest WithDefaults(Run run)
    {
        var request = RequestOptions.WithDefaults(Request, run);
        if (run.Options.Interaction is not { IsCategorical: true, Reference: null } crossed)
        {
            return request;
        }

        return request with
        {
            Interaction = request.Interaction! with { Reference = Interaction!.LabelOf(run.Cohort.Take(crossed.Values).Min()) },
        };
    }
}

/// <summary>Reads requests against one dataset's columns. Whatever is wrong with a name or a label is refused here.</summary>
internal sealed class QuestionReader(ColumnFinder columns, string[]? ids, int[]? order)
{
    public static IEnumerable<string> NamesIn(ScreeningRequest request) => OtherNames(request).Prepend(request.Response);

    public async Task<CodedColumn> LoadAsync(string field, string name, CancellationToken cancellation) =>
        await columns.LoadAsync(field, await columns.ResolveAsync(field, name, cancellation), cancellation);

    public async Task<ResolvedRequest> ReadAsync(ScreeningRequest asked, CancellationToken cancellation)
    {
        RequestOptions.Check(asked);
        var request = await ResolveAsync(asked, cancellation);
        var method = RequestOptions.Check(request);
        Task<CodedColumn> ColumnAsync(string field, string name) => columns.LoadAsync(field, name, cancellation);

        var response = ReadResponse(await ColumnAsync("response", request.Response), request, method);
        var exposures = new List<CodedColumn?>();
        foreach (var name in request.Exposures ?? [])
        {
            exposures.Add(name == ScreeningRequest.TotalExposure ? null : await ColumnAsync("exposures", name));
        }

        var rules = new List<SampleRule>();
        foreach (var rule in request.Where ?? [])
        {
            rules.Add(ReadRule(rule, await ColumnAsync("where", rule.Variable)));
        }

        var events = request.Event is null ? null : await ColumnAsync("event", request.Event);
        var subject = request.Subject is null ? null : await ColumnAsync("subject", request.Subject);
        var crossed = request.Interaction is null ? null : await ColumnAsync("interaction", request.Interaction.Variable);

        // A method that takes classes alone needs no telling.
        var isUnordered =
            response.Levels?.Count > 2 && request is { Levels: null, Compare: null } && method.Needs.Takes(OutcomeKinds.Numbers);
        var options = RequestOptions.ToOptions(request) with
        {
            Unordered = isUnordered,
            Interaction = crossed is null ? null : ReadInteraction(crossed, request),
            Exposures = exposures.ConvertAll(column => ReadExposure(column, request)),
            Where = rules,
            OmitSamples = FindSamples(request.OmitSamples ?? []),
            Compare = request.Compare is { } compare ? ReadComparison(compare, response) : null,
            Event = events is null ? null : EventCodes.Of(events, request.EventValues),
            Subject = subject?.Values,
        };
        HashSet<int> leftOut = [.. OtherNames(request).SelectMany(columns.FeaturesNamed)];
        var question = new Question(response.Values, options)
        {
            Order = order,
            OwnFeatures = columns.FeaturesNamed(request.Response).ToHashSet(),
        };
        if (isUnordered && TwoLeft(question, method) is [var earlier, var later])
        {
            // Said outright, the request means the same under any method that it is stored with.
            var two = new CompareRule { Case = [response.LabelOf(later)], Reference = [response.LabelOf(earlier)] };
            return await ReadAsync(asked with { Compare = two }, cancellation);
        }

        var levels = request.Compare is null && !isUnordered ? response.Levels : null;
        return new ResolvedRequest(request with { Levels = levels }, question, response, exposures, leftOut)
        {
            Event = events,
            Subject = subject,
            Interaction = crossed,
        };
    }

    /// <summary>The response's codes among the samples that are kept, up to three.</summary>
    private static double[] TwoLeft(Question question, Method method)
    {
        var rows = new SampleChoice(question, method.Needs with { Fewest = 0 }).Rows;
        return [.. rows.Select(row => question.Response[row]).Distinct().Take(3).Order()];
    }

    private Interaction ReadInteraction(CodedColumn column, ScreeningRequest request)
    {
        var isDeclared = RequestOptions.Lists(request.Categorical, column.Name);
        if (!isDeclared)
        {
            RefuseSpoiltNumbers(column);
        }

        return new Interaction(column.Values, isDeclared || column.Levels is not null)
        {
            Reference = request.Interaction!.Reference is { } label ? column.Find("interaction.reference", [label])[0] : null,
        };
    }

    private static IEnumerable<string> OtherNames(ScreeningRequest request) =>
        [
            .. request.Exposures?.Where(name => name != ScreeningRequest.TotalExposure) ?? [],
            .. request.Exclude ?? [],
            .. request.Where?.Select(rule => rule.Variable) ?? [],
            .. new[] { request.Event, request.Subject, request.Interaction?.Variable }.OfType<string>(),
        ];

    private static GroupComparison ReadComparison(CompareRule compare, CodedColumn response) =>
        new(
            response.Find("compare.case", compare.Case),
            compare.Reference is null ? null : response.Find("compare.reference", compare.Reference)
        );

    public async Task<ScreeningRequest> ResolveAsync(ScreeningRequest request, CancellationToken cancellation)
    {
        async Task<string?> OneAsync(string field, string? name) =>
            name is null || (name == ScreeningRequest.TotalExposure && field == "exposures")
                ? name
                : await columns.ResolveAsync(field, name, cancellation);

        async Task<IReadOnlyList<string>?> AllAsync(string field, IEnumerable<string>? names) =>
            names is null
                ? null
                : await names
                    .ToAsyncEnumerable()
                    .Select(async (string name, CancellationToken _) => (await OneAsync(field, name))!)
                    .ToListAsync(cancellation);

        var response = await OneAsync("response", request.Response);
        var variables = await AllAsync("where", request.Where?.Select(rule => rule.Variable));
        return request with
        {
            Response = response!,
            Exposures = await AllAsync("exposures", request.Exposures),
            Categorical = await AllAsync("exposures", request.Categorical),
            Linear = await AllAsync("exposures", request.Linear),
            Exclude = await AllAsync("exclude", request.Exclude),
            Event = await OneAsync("event", request.Event),
            Subject = await OneAsync("subject", request.Subject),
            Interaction = request.Interaction is { } crossed
                ? crossed with
                {
                    Variable = (await OneAsync("interaction", crossed.Variable))!,
                }
                : null,
            Where = request.Where?.Zip(variables!, (rule, variable) => rule with { Variable = variable }).ToList(),
        };
    }

    private CodedColumn ReadResponse(CodedColumn response, ScreeningRequest request, Method method)
    {
        var name = Quote(response.Name);
        RefusalException Invalid(string detail) => RefusalException.Invalid("invalid-levels", detail, columns.Alternatives(response.Name));
        if (response.Levels is not { } found)
        {
            return request.Levels is null
                ? response
                : throw Invalid($"'levels' orders the labels of a text response, but {name} is numeric. Leave it out.");
        }

        if (request.Levels is null && request.Compare is null)
        {
            RefuseSpoiltNumbers(response);
        }

        if (request.Event is not null)
        {
            throw Invalid($"With 'event' the response is a time, but {name} holds text: {FirstFew(found)}.");
        }

        if (request.Levels is not { } asked)
        {
            return found.Count <= 2 || method.Needs.Takes(OutcomeKinds.Classes) || request.Compare is not null
                ? response
                : throw Invalid(
                    $"The response {name} has {found.Count} labels ({FirstFew(found)}). Name the groups to compare in 'compare', "
                        + "list the labels from lowest to highest in 'levels', or use the method 'moderated' or 'mv' if they have no order."
                );
        }

        if (asked.Distinct().Count() < asked.Count)
        {
            throw Invalid("'levels' lists a label twice. List each once.");
        }

        return found.Except(asked).FirstOrDefault() is { } unlisted
            ? throw Invalid(
                $"The response {name} has the label {Quote(unlisted)}, which 'levels' does not list. Its labels are {FirstFew(found)}."
            )
            : response.InOrderOf(asked);
    }

    /// <param name="column">Null for <c>@total</c>.</param>
    private Exposure ReadExposure(CodedColumn? column, ScreeningRequest request)
    {
        var isLinear = RequestOptions.Lists(request.Linear, column?.Name ?? ScreeningRequest.TotalExposure);
        if (column is null)
        {
            return Exposure.Total with { IsLinear = isLinear };
        }

        var isDeclared = RequestOptions.Lists(request.Categorical, column.Name);
        if (!isDeclared)
        {
            RefuseSpoiltNumbers(column);
        }

        RequestOptions.Require(
            !isLinear || column.Levels is null,
            $"'linear' lists {Quote(column.Name)}, which holds text. Leave it out of 'linear'."
        );
        return new Exposure(column.Values, isDeclared || column.Levels is not null) { IsLinear = isLinear, Name = column.Name };
    }

    private SampleRule ReadRule(WhereRule rule, CodedColumn column)
    {
        if (column.Levels is not null && (rule.Min ?? rule.Max) is not null)
        {
            RefuseSpoiltNumbers(column);
            throw RequestOptions.Invalid(
                $"'where' has 'min' or 'max' for {Quote(column.Name)}, which holds text. Use 'in' or 'notIn'; its labels are {column.Listed}."
            );
        }

        return new SampleRule(column.Name, column.Values)
        {
            In = rule.In is null ? null : column.Find("where.in", rule.In),
            NotIn = rule.NotIn is null ? null : column.Find("where.notIn", rule.NotIn),
            Min = rule.Min,
            Max = rule.Max,
        };
    }

    private int[] FindSamples(IReadOnlyList<string> omitted)
    {
        if (omitted.Count == 0)
        {
            return [];
        }

        var known = ids
            ?? throw RequestOptions.Invalid(
                "'omitSamples' takes IDs, and the dataset has none. Use 'where', or upload it with 'idColumn'."
            );
        if (omitted.Except(known).FirstOrDefault() is { } unknown)
        {
            throw RefusalException.Invalid(
                "unknown-sample",
                $"'omitSamples' names {Quote(unknown)}, which is no sample of the dataset.{Suggest(unknown, known)}"
            );
        }

        var wanted = omitted.ToHashSet();
        return [.. Enumerable.Range(0, known.Length).Where(sample => wanted.Contains(known[sample]))];
    }

    // One '>90' among ages would otherwise make each age a level of its own.
    private void RefuseSpoiltNumbers(CodedColumn column)
    {
        var labels = (column.Levels ?? []).ToLookup(Intake.TellsText());
        if (labels[true].FirstOrDefault() is { } stray && labels[false].Count() > 4 * labels[true].Count())
        {
            throw RefusalException.Invalid(
                "text-in-numbers",
                $"The column {Quote(column.Name)} holds {Quote(stray)} among numbers. "
                    + "Correct it, or upload again with it in the option 'missing'; if the values are labels, say so in 'levels' or 'categorical'.",
                columns.Alternatives(column.Name)
            );
        }
    }
}
