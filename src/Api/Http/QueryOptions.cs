using System.Reflection;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Primitives;
using RobustScreening.Domain;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Http;

internal static class QueryOptions
{
    /// <summary>A misspelt option, ignored, would be a silent misread. Options are the parameters marked <see cref="FromQueryAttribute"/>.</summary>
    public static Task RefuseUnknownAsync(HttpContext http, RequestDelegate next)
    {
        if (http.Request.Query.Count > 0)
        {
            string[] known =
            [
                .. http.GetEndpoint()!
                    .Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
                    .SelectMany(parameter =>
                        parameter
                            .ParameterInfo.GetCustomAttributes(true)
                            .OfType<FromQueryAttribute>()
                            .Select(query => query.Name ?? parameter.Name)
                    ),
            ];
            RefuseUnknown(http.Request.Query.Keys, known);
        }

        return next(http);
    }

    /// <summary>Fills in a class of options as the framework would from a query string: a list takes each value, and a text all of them.</summary>
    public static T Bind<T>(ILookup<string, string> options)
        where T : new()
    {
        var properties = typeof(T)
            .GetProperties()
            .ToDictionary(property => property.GetCustomAttribute<FromQueryAttribute>()!.Name!, StringComparer.OrdinalIgnoreCase);
        RefuseUnknown(options.Select(option => option.Key), [.. properties.Keys]);
        var bound = new T();
        foreach (var values in options)
        {
            var property = properties[values.Key];
            property.SetValue(bound, property.PropertyType == typeof(string) ? new StringValues([.. values]).ToString() : values.ToArray());
        }

        return bound;
    }

    public static T? Choose<T>(string option, string? value)
        where T : struct, Enum => Choose(option, value, Enum.GetValues<T>().ToDictionary(choice => Json.Name(choice)));

    public static T? Choose<T>(string option, string? value, Dictionary<string, T> choices)
        where T : struct =>
        value switch
        {
            null => null,
            _ when choices.TryGetValue(value, out var choice) => choice,
            _ => throw Invalid(
                $"The option '{option}' is {Wording.Quote(value)}, but must be one of: "
                    + $"{string.Join(", ", choices.Keys.Where(name => name.Length > 1 && name.All(letter => char.IsLetter(letter) || letter == '-')))}."
            ),
        };

    public static TimeSpan Patience(double? wait) =>
        wait is null or (>= 0 and <= 60)
            ? TimeSpan.FromSeconds(wait ?? 0)
            : throw Invalid($"The option 'wait' is {wait}, but must be from 0 to 60 seconds. To wait longer, ask again.");

    public static RefusalException Invalid(string detail, string code = "invalid-option") => new(RefusalKind.Malformed, code, detail);

    private static void RefuseUnknown(IEnumerable<string> given, string[] known)
    {
        if (given.FirstOrDefault(key => !known.Contains(key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw Invalid($"This route has no option {Wording.Quote(unknown)}.{Wording.Suggest(unknown, known)}", "unknown-option");
        }
    }
}
