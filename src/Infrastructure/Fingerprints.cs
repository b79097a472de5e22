using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Schedules;
using RobustScreening.Domain.Screenings;

namespace RobustScreening.Infrastructure;

/// <summary>
/// Hashes that are stored, and compared after an upgrade. They take the fields of format 1 as it did, in its order and with
/// its nulls, and any later field only where it is set. So a new option changes no hash of a request that does not use it.
/// </summary>
internal static class Fingerprints
{
    private static readonly string[] FirstRequestFields =
    [
        "datasetId",
        "response",
        "method",
        "exposures",
        "categorical",
        "levels",
        "exclude",
        "topVariance",
        "basisSize",
        "symmetric",
        "tau",
        "iota",
        "select",
        "inference",
        "seed",
        "label",
    ];

    private static readonly string[] FirstUploadFields =
    [
        "layout",
        "idColumn",
        "samplesIdColumn",
        "missing",
        "text",
        "delimiter",
        "decimal",
        "sheet",
    ];

    public static string Of(ScreeningRequest request) => Hash(Stable(request, FirstRequestFields));

    public static string Of(BatchRequest request) => Hash(Stable(request));

    /// <summary>For the kinds of job that came after format 2.</summary>
    public static string OfJob<T>(T request, Guid parentId) =>
        Hash(new JsonObject { ["parent"] = parentId, ["request"] = Stable(request, []) });

    public static string OfSchedule(Dataset dataset, ScheduleRequest settings) =>
        Hash(
            new JsonObject
            {
                ["fingerprint"] = dataset.Fingerprint + (settings.Enrichment is null ? "" : OfJob(settings.Enrichment, default)),
                ["request"] = settings.Batch is { } batch ? Stable(batch) : Stable(settings.Request, FirstRequestFields),
            }
        );

    public static string OfUpload(string file, string? sheet, string? features, UploadOptions options)
    {
        var upload = new JsonObject
        {
            ["file"] = file,
            ["sheet"] = sheet,
            ["options"] = Stable(options, FirstUploadFields),
        };
        if (features is not null)
        {
            upload["features"] = features;
        }

        return Hash(upload);
    }

    /// <summary>For files that name their samples. The same bytes under each other's names are other data.</summary>
    public static string OfNamedFiles(string upload, IEnumerable<SourceFile> files) =>
        Hash(
            new JsonObject
            {
                ["upload"] = upload,
                ["files"] = string.Join(
                    '\n',
                    files.Where(file => file.Part == "file").Select(file => $"{file.Name} {file.Sha256}").Order(StringComparer.Ordinal)
                ),
            }
        );

    private static JsonObject Stable(BatchRequest batch)
    {
        var fields = Stable(batch with { Request = null }, []);
        fields["request"] = Stable(batch.Request ?? new(), FirstRequestFields);
        return fields;
    }

    private static JsonObject Stable<T>(T value, string[] firstFields)
    {
        var all = JsonSerializer.SerializeToNode(value, Json.Options)!.AsObject();
        var laterFields = all.Where(field => field.Value is not (null or JsonArray { Count: 0 }))
            .Select(field => field.Key)
            .Except(firstFields);
        var names = firstFields.Concat(laterFields.Order(StringComparer.Ordinal));
        return new JsonObject(names.Select(name => KeyValuePair.Create(name, all[name]?.DeepClone())));
    }

    private static string Hash(JsonObject fields) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(fields, Json.Options)));
}
