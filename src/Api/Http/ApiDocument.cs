using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using RobustScreening.Api.Access;
using RobustScreening.Domain.Schedules;
using RobustScreening.Domain.Screenings;

namespace RobustScreening.Api.Http;

/// <summary>The OpenAPI document, in version 3.0 because that is what client generators read best, and Swagger UI.</summary>
internal static class ApiDocument
{
    private const string Scheme = "key";

    private static readonly Dictionary<string, string> Examples = new()
    {
        [nameof(ScreeningRequest)] = """{"datasetId": "0199c0de-0000-7000-8000-000000000001", "response": "outcome", "exposures": ["age"], "select": {"fdr": 0.05}}""",
        [nameof(ScheduleRequest)] = """{"cron": "0 3 * * 1", "timeZone": "Europe/Berlin", "datasetName": "cohort", "request": {"response": "outcome"}}""",
        ["RefinementRequest"] = """{"model": "linear", "tuning": "bic", "evaluate": {"splits": 20, "testFraction": 0.2}}""",
        [nameof(Problem)] = """{"type": "about:blank", "title": "Unprocessable Entity", "status": 422, "code": "unknown-column", "detail": "'response' names 'Age', which is no column of the dataset. The nearest name is 'age'."}""",
    };

    public static void AddApiDocument(this IServiceCollection services) => services.AddOpenApi(options =>
    {
        options.OpenApiVersion = OpenApiSpecVersion.OpenApi3_0;
        options.CreateSchemaReferenceId = type => OpenApiOptions.CreateDefaultSchemaReferenceId(type)?.Replace("View", "", StringComparison.Ordinal).Replace("ResultRow", "Result", StringComparison.Ordinal);
        options.AddDocumentTransformer(DescribeService).AddOperationTransformer(DescribeOperationAsync).AddSchemaTransformer(DescribeSchema);
    });

    public static void MapApiDocument(this WebApplication app)
    {
        app.MapOpenApi();
        app.UseSwaggerUI(swagger => swagger.SwaggerEndpoint("../openapi/v1.json", "RobustScreening"));
    }

    private static Task DescribeService(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo { Title = "RobustScreening", Version = "1", Description = "Upload a table, screen its features against a response, and read the ranking with its p-values." };
        document.Servers = [];
        document.AddComponent<IOpenApiSecurityScheme>(Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "Needed once any key has been made." });
        return Task.CompletedTask;
    }

    private static async Task DescribeOperationAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (metadata.OfType<NeedsWorkspace>().Any())
        {
            operation.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] }];
        }

        if (metadata.OfType<JsonBodyType>().FirstOrDefault() is { Type: var type })
        {
            context.Document!.AddComponent<IOpenApiSchema>(type.Name, await context.GetOrCreateSchemaAsync(type, null, cancellation));
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = new OpenApiSchemaReference(type.Name, context.Document) } },
            };
        }
    }

    private static Task DescribeSchema(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        var type = context.JsonTypeInfo.Type;
        if ((Nullable.GetUnderlyingType(type) ?? type).IsEnum)
        {
            (schema.Type, schema.Enum) = (JsonSchemaType.String, [.. schema.Enum?.Where(choice => choice is not null) ?? []]);
        }

        schema.Examples = Examples.TryGetValue(type.Name, out var example) ? [JsonNode.Parse(example)!] : null;
        return Task.CompletedTask;
    }
}
