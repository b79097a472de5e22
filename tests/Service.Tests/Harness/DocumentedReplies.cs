using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace RobustScreening.Service.Tests.Harness;

/// <summary>
/// Holds every reply that any test gets to docs/openapi.json: its status, its content type, and each of its
/// fields.
/// </summary>
internal static class DocumentedReplies
{
    private static readonly JsonNode Document = JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "docs", "openapi.json")))!;

    private static readonly List<(Regex Path, JsonNode Operations)> Routes =
    [
        .. Document["paths"]!
            .AsObject()
            .OrderBy(path => path.Key.Contains('{'))
            .Select(path => (new Regex(Regex.Replace(path.Key.Replace(".", "\\."), "{.*?}", "[^/.]+") + "$"), path.Value!)),
    ];

    // A node fills in its children when they are first read, which threads must not do at once.
    private static readonly Lock Reading = new();

    [ModuleInitializer]
    internal static void Watch() => Client.OnReply = Check;

    private static void Check(Reply reply)
    {
        var request = reply.Message.RequestMessage!;
        lock (Reading)
        {
            var operation = Routes
                .Where(route => route.Path.IsMatch(request.RequestUri!.AbsolutePath))
                .Select(route => route.Operations[request.Method.Method.ToLowerInvariant()])
                .FirstOrDefault(found => found is not null);
            if (
                operation is null
                || request.Headers.Contains("X-HTTP-Method-Override")
                || request.Headers.Contains("Access-Control-Request-Method")
                || reply.Status == HttpStatusCode.BadGateway
            )
            {
                return;
            }

            var place = $"{operation["operationId"]} {(int)reply.Status}";
            var response = operation["responses"]![$"{(int)reply.Status}"];
            Assert.True(response is not null, $"{place} is not documented: {reply.Text}");
            if (reply.Bytes.Length > 0 && reply.Message.Content.Headers.ContentType?.MediaType is { } type)
            {
                var content = response["content"]?[type];
                Assert.True(content is not null, $"{place} is not documented to be {type}.");
                var fault = type.EndsWith("json", StringComparison.Ordinal) ? Fault(content["schema"]!, reply.Json, place) : null;
                Assert.True(fault is null, fault);
            }
        }
    }

    private static string? Fault(JsonNode schema, JsonNode? value, string place)
    {
        if (schema["$ref"] is { } reference)
        {
            return Fault(Document["components"]!["schemas"]![$"{reference}".Split('/')[^1]]!, value, place);
        }

        if (schema["oneOf"] is JsonArray choices)
        {
            var faults = choices.Select(choice => Fault(choice!, value, place)).ToList();
            return faults.Contains(null) ? null : faults[^1];
        }

        if (value is null)
        {
            return (bool?)schema["nullable"] == true || schema.AsObject().Count == 0 ? null : $"{place} is null.";
        }

        if (schema["enum"] is JsonArray words && !words.Any(word => JsonNode.DeepEquals(word, value)))
        {
            return $"{place} is {value}, which is not listed.";
        }

        return ((string?)schema["type"], value.GetValueKind()) switch
        {

            (null, _)
            or
            ("string", JsonValueKind.String)
            or
            ("number", JsonValueKind.Number)
            or ("boolean", JsonValueKind.True or JsonValueKind.False) => null,
            ("integer", JsonValueKind.Number) when double.IsInteger((double)value) => null,
            ("array", JsonValueKind.Array) => value
                .AsArray()
                .Take(20)
                .Select(item => Fault(schema["items"]!, item, $"{place}[]"))
                .FirstOrDefault(fault => fault is not null),
            ("object", JsonValueKind.Object) => FaultInFields(schema, value.AsObject(), place),
            var (type, kind) => $"{place} is {kind}, and not {type}.",
        };
    }

    private static string? FaultInFields(JsonNode schema, JsonObject value, string place)
    {
        string? Of(string name, JsonNode? field) =>
            (schema["properties"]?[name] ?? schema["additionalProperties"]) is JsonObject own ? Fault(own, field, $"{place}.{name}")
            : schema["properties"] is null ? null
            : $"{place}.{name} is not documented.";

        var absent = schema["required"]?.AsArray().FirstOrDefault(name => !value.ContainsKey($"{name}"));
        return absent is not null
            ? $"{place} lacks {absent}."
            : value.Select(field => Of(field.Key, field.Value)).FirstOrDefault(fault => fault is not null);
    }
}
