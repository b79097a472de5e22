using System.CommandLine;
using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Commands;

/// <summary>A flag for every field of a request, made from the request's own declaration.</summary>
internal sealed partial class RequestFlags
{
    private const string Where = "where";

    // A flag is its field's name in lower case with hyphens, but for these.
    private static readonly Dictionary<string, string> OwnNames = new()
    {
        ["exposures"] = "exposure",
        ["levels"] = "level",
        ["eventValues"] = "event-value",
        ["omitSamples"] = "omit-sample",
        ["inference.method"] = "inference",
        ["interaction.variable"] = "interaction",
        ["interaction.reference"] = "interaction-reference",
    };

    private readonly List<Flag> flags = [.. FlagsOf(typeof(ScreeningRequest), [])];

    private sealed record Flag(string[] Path, Type Type, Option Option);

    public IEnumerable<Option> Options => flags.Select(flag => flag.Option);

    /// <summary>What to do to a command line so that it has these fields.</summary>
    public static string Spell(JsonObject fields)
    {
        static string FlagOf(string field) => NameOf(field == "select" ? ["top"] : [field]);
        var added = fields
            .SelectMany(field =>
                field.Value switch
                {
                    null => [],
                    JsonArray values => values.Select(value => $"{FlagOf(field.Key)} {Terminal.ShellWord($"{value}")}"),
                    var value => [$"{value}" == "true" ? FlagOf(field.Key) : $"{FlagOf(field.Key)} {Terminal.ShellWord($"{value}")}"],
                }
            )
            .ToList();
        var dropped = fields.Where(field => field.Value is null or JsonArray { Count: 0 }).Select(field => FlagOf(field.Key)).ToList();
        string?[] steps =
        [
            added.Count > 0 ? $"use {string.Join(' ', added)}" : null,
            dropped.Count > 0 ? $"leave out any {string.Join(" or ", dropped)}" : null,
        ];
        return string.Join(", and ", steps.OfType<string>());
    }

    /// <summary>Sets the fields whose flags were given.</summary>
    public void Apply(ParseResult arguments, JsonObject request)
    {
        foreach (var flag in flags.Where(flag => arguments.GetResult(flag.Option) is { Implicit: false }))
        {
            var parent = flag.Path.Length == 1 ? request : (request[flag.Path[0]] ??= new JsonObject()).AsObject();
            parent[flag.Path[^1]] = flag.Option switch
            {
                Option<bool> option => arguments.GetValue(option),
                Option<string[]> option => new JsonArray([.. arguments.GetRequiredValue(option).Select(text => ValueOf(flag, text))]),
                _ => ValueOf(flag, arguments.GetRequiredValue((Option<string>)flag.Option)),
            };
        }
    }

    private static IEnumerable<Flag> FlagsOf(Type record, string[] above) =>
        Json
            .Options.GetTypeInfo(record)
            .Properties.Where(property => property.Name != "datasetId")
            .SelectMany(property =>
            {
                var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
                var info = Json.Options.GetTypeInfo(type);
                string[] path = [.. above, property.Name];
                var isList = info.Kind == JsonTypeInfoKind.Enumerable;
                return info.Kind == JsonTypeInfoKind.Object
                    ? FlagsOf(type, path)
                    : [new Flag(path, info.ElementType ?? type, OptionOf(path, type, isList, property))];
            });

    private static Option OptionOf(string[] path, Type type, bool isList, JsonPropertyInfo property)
    {
        var name = NameOf(path);
        var description =
            property.Name == Where
                ? "A rule that samples must meet: NAME=A,B or NAME!=A,B or NAME>=18 or NAME<=65."
                : property
                    .AttributeProvider?.GetCustomAttributes(typeof(DescriptionAttribute), inherit: true)
                    .Cast<DescriptionAttribute>()
                    .FirstOrDefault()
                    ?.Description;
        if (isList)
        {
            return new Option<string[]>(name) { Description = $"{description} One at a time; repeatable.", HelpName = "TEXT" };
        }

        var choices = type.IsEnum ? string.Join('|', Enum.GetValues(type).Cast<Enum>().Select(Json.Name)) : null;
        return type == typeof(bool)
            ? new Option<bool>(name) { Description = description }
            : new Option<string>(name) { Description = description, HelpName = choices ?? (IsNumber(type) ? "N" : "TEXT") };
    }

    private static string NameOf(string[] path) =>
        $"--{OwnNames.GetValueOrDefault(string.Join('.', path)) ?? JsonNamingPolicy.KebabCaseLower.ConvertName(path[^1])}";

    private static bool IsNumber(Type type) => type == typeof(int) || type == typeof(long) || type == typeof(double);

    private static JsonNode ValueOf(Flag flag, string text)
    {
        if (flag.Type == typeof(WhereRule))
        {
            return RuleOf(text);
        }

        return IsNumber(flag.Type) ? NumberOf(flag.Option.Name, text) : text;
    }

    private static JsonNode NumberOf(string flag, string text)
    {
        if (long.TryParse(text, CultureInfo.InvariantCulture, out var whole))
        {
            return whole;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new CommandException(ExitCodes.Refused, $"{flag} has '{text}', but needs a number.");
    }

    private static JsonObject RuleOf(string text)
    {
        if (Rule().Match(text) is not { Success: true, Groups: [_, var variable, var test, var operand] })
        {
            throw new CommandException(
                ExitCodes.Refused,
                $"--where is '{text}', but must be NAME=A,B or NAME!=A,B or NAME>=18 or NAME<=65."
            );
        }

        var field = test.Value switch
        {
            ">=" => "min",
            "<=" => "max",
            "!=" => "notIn",
            _ => "in",
        };
        var value = field is "min" or "max"
            ? NumberOf("--where", operand.Value)
            : new JsonArray([.. operand.Value.Split(',').Select(label => (JsonNode)label.Trim())]);
        return new JsonObject { ["variable"] = variable.Value, [field] = value };
    }

    [GeneratedRegex(@"^(.+?)\s*(>=|<=|!=|==?)\s*(.+)$")]
    private static partial Regex Rule();
}
