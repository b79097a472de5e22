using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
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
            if (http.Request.Query.Keys.FirstOrDefault(key => !known.Contains(key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            {
                throw Invalid($"This route has no option {Wording.Quote(unknown)}.{Wording.Suggest(unknown, known)}", "unknown-option");
            }
        }

        return next(http);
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
}
