using System.Text.Json;
using System.Text.Json.Nodes;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files;

internal static class GivenOptions
{
    /// <summary>The options that are set, as a query spells them.</summary>
    public static Dictionary<string, string[]> AsGiven(this UploadOptions options) =>
        JsonSerializer
            .SerializeToNode(options, Json.Options)!
            .AsObject()
            .Where(option => option.Value is not (null or JsonArray { Count: 0 }))
            .ToDictionary(
                option => option.Key,
                option => option.Value is JsonArray values ? [.. values.Select(value => $"{value}")] : new[] { $"{option.Value}" }
            );
}
