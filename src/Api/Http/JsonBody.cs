using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Http;

/// <summary>Reads a JSON request strictly, with errors that name the field. The framework's name its own types instead.</summary>
internal static class JsonBody
{
    /// <summary>A bare <c>curl -d</c> calls its body a form.</summary>
    public const string AnyContentType = "*/*";

    private static readonly Dictionary<Type, string> Spellings = new()
    {
        [typeof(Guid)] = "a UUID",
        [typeof(string)] = "text in quotes, without zero bytes",
        [typeof(Label)] = "a label: text in quotes, or a number",
        [typeof(int)] = $"a whole number up to {int.MaxValue}",
        [typeof(long)] = "a whole number",
        [typeof(double)] = "a number",
        [typeof(bool)] = "true or false",
    };

    public static async Task<T> ReadJsonAsync<T>(this HttpRequest request)
    {
        try
        {
            using var body = await JsonDocument.ParseAsync(
                request.Body,
                new JsonDocumentOptions { AllowDuplicateProperties = false },
                request.HttpContext.RequestAborted
            );
            return Read<T>(body.RootElement);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw Malformed("invalid-json", $"The body is not valid JSON. {fault.Message}");
        }
    }

    public static T Read<T>(JsonElement body)
    {
        Check(body, typeof(T), "", mayBeNull: false);
        return body.Deserialize<T>(Json.Options)!;
    }

    /// <summary>Documents the body of a route that reads it with <see cref="ReadJsonAsync"/>, whatever its content type.</summary>
    public static RouteHandlerBuilder TakesJson<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", AnyContentType).ProducesProblems(422);

    private static void Check(JsonElement value, Type type, string path, bool mayBeNull)
    {
        if (value.ValueKind == JsonValueKind.Null && mayBeNull)
        {
            return;
        }

        type = Nullable.GetUnderlyingType(type) ?? type;
        var info = Json.Options.GetTypeInfo(type);
        if (info.Kind == JsonTypeInfoKind.Object && value.ValueKind == JsonValueKind.Object)
        {
            CheckFields(value, info, path == "" ? "" : $"{path}.");
        }
        else if (info.Kind == JsonTypeInfoKind.Enumerable && value.ValueKind == JsonValueKind.Array)
        {
            foreach (var (index, item) in value.EnumerateArray().Index())
            {
                Check(item, info.ElementType!, $"{path}[{index}]", mayBeNull: false);
            }
        }
        else if (!Fits(value, type))
        {
            throw Malformed(
                "invalid-field",
                $"{(path == "" ? "The body" : $"'{path}'")} is {Wording.Quote(value.GetRawText())}, but must be {Expected(type, info)}."
            );
        }
    }

    private static void CheckFields(JsonElement value, JsonTypeInfo info, string prefix)
    {
        string[] names = [.. info.Properties.Select(property => property.Name)];
        foreach (var field in value.EnumerateObject())
        {
            var property = info.Properties.FirstOrDefault(property => property.Name == field.Name)
                ?? throw Malformed(
                    "unknown-field",
                    $"There is no field {Wording.Quote(prefix + field.Name)}.{Wording.Suggest(field.Name, names)}"
                );
            CheckLength(field.Value, property, prefix + field.Name);
            Check(
                field.Value,
                property.PropertyType,
                prefix + field.Name,
                property.IsGetNullable || (prefix != "" && IsLeftToABatch(property))
            );
        }

        if (info.Properties.FirstOrDefault(property => property.IsRequired && !value.TryGetProperty(property.Name, out _)) is { } missing)
        {
            throw Malformed("missing-field", $"The field '{prefix}{missing.Name}' is required.");
        }
    }

    private static void CheckLength(JsonElement value, JsonPropertyInfo property, string path)
    {
        var limit = property
            .AttributeProvider?.GetCustomAttributes(typeof(MaxLengthAttribute), inherit: true)
            .Cast<MaxLengthAttribute>()
            .FirstOrDefault();
        if (value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > limit?.Length)
        {
            throw RefusalException.Invalid(
                "invalid-request",
                $"'{path}' has {value.GetArrayLength():N0} entries, and {limit.Length:N0} is the most."
            );
        }
    }

    private static bool IsLeftToABatch(JsonPropertyInfo property) =>
        property.DeclaringType == typeof(ScreeningRequest) && property.Name == "response";

    private static bool Fits(JsonElement value, Type type) =>
        value.ValueKind switch
        {
            JsonValueKind.String or JsonValueKind.Number when type == typeof(Label) => Fits(value, typeof(string))
                || Fits(value, typeof(double)),
            JsonValueKind.String when type.IsEnum => EnumNames(type).Contains(value.GetString()),
            JsonValueKind.String when type == typeof(Guid) => value.TryGetGuid(out _),
            JsonValueKind.String => type == typeof(string) && !value.GetString()!.Contains('\0', StringComparison.Ordinal),
            JsonValueKind.Number when type == typeof(int) => value.TryGetInt32(out _),
            JsonValueKind.Number when type == typeof(long) => value.TryGetInt64(out _),
            JsonValueKind.Number => type == typeof(double) && value.TryGetDouble(out var number) && double.IsFinite(number),
            JsonValueKind.True or JsonValueKind.False => type == typeof(bool),
            _ => false,
        };

    private static string Expected(Type type, JsonTypeInfo info) =>
        type switch
        {
            { IsEnum: true } => $"one of {string.Join(", ", EnumNames(type))}",
            _ when Spellings.TryGetValue(type, out var spelling) => spelling,
            _ when info.Kind == JsonTypeInfoKind.Enumerable => "a list in square brackets",
            _ => $"an object with the fields {string.Join(", ", info.Properties.Select(property => property.Name))}",
        };

    private static IEnumerable<string> EnumNames(Type type) => Enum.GetValues(type).Cast<Enum>().Select(Json.Name);

    private static RefusalException Malformed(string code, string detail) => new(RefusalKind.Malformed, code, detail);
}
