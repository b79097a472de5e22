using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using RobustScreening.Api.Hosting;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain.Refinements;
using RobustScreening.Domain.Schedules;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Combinations;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Sets;

namespace RobustScreening.Api.Http;

/// <summary>The OpenAPI document, in version 3.0 because that is what client generators read best, and Swagger UI.</summary>
internal static class ApiDocument
{
    private const string Scheme = "key";

    private static readonly Dictionary<string, string> Examples = new()
    {
        [nameof(ScreeningRequest)] =
            """{"datasetId": "0199c0de-0000-7000-8000-000000000001", "response": "outcome", "exposures": ["age"], "select": {"fdr": 0.05}}""",
        [nameof(ScheduleRequest)] =
            """{"cron": "0 3 * * 1", "timeZone": "Europe/Berlin", "datasetName": "cohort", "request": {"response": "outcome"}}""",
        [nameof(RefinementRequest)] = """{"model": "linear", "tuning": "bic", "evaluate": {"splits": 20, "testFraction": 0.2}}""",
        [nameof(Problem)] =
            """{"type": "about:blank", "title": "Unprocessable Entity", "status": 422, "code": "unknown-column", "detail": "'response' names 'Age', which is no column of the dataset. The nearest name is 'age'."}""",
    };

    public static void AddApiDocument(this IServiceCollection services) =>
        services.AddOpenApi(options =>
        {
            options.OpenApiVersion = OpenApiSpecVersion.OpenApi3_0;
            options.CreateSchemaReferenceId = type =>
                OpenApiOptions.CreateDefaultSchemaReferenceId(type) is { } name ? SchemaName(name) : null;
            options.AddDocumentTransformer(DescribeService).AddOperationTransformer(DescribeOperation).AddSchemaTransformer(DescribeSchema);
        });

    public static void MapApiDocument(this WebApplication app)
    {
        app.MapOpenApi();

        // On any path, it would spend a tenth of a second on its patterns at the first request.
        app.UseWhen(
            http => http.Request.Path.StartsWithSegments("/swagger"),
            branch => branch.UseSwaggerUI(swagger => swagger.SwaggerEndpoint("../openapi/v1.json", "RobustScreening"))
        );
    }

    // Generated clients have these as the names of their types, so they stay as release 1 had them.
    private static string SchemaName(string name) =>
        name.Replace("View", "", StringComparison.Ordinal)
            .Replace("ResultRow", "Result", StringComparison.Ordinal)
            .Replace("InferenceMethod", "InferenceKind", StringComparison.Ordinal);

    private static Task DescribeService(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo
        {
            Title = "RobustScreening",
            Version = "1",
            Description = "Upload a table, screen its features against a response, and read the ranking with its p-values.",
        };
        var path = SubPath.Of(context.ApplicationServices.GetRequiredService<IConfiguration>());
        document.Servers = path == "" ? [] : [new OpenApiServer { Url = path }];

        // A result is written by a converter, so the framework does not know what a list of them holds.
        ((OpenApiSchema)document.Components!.Schemas!["PageOfResult"].Properties!["items"]).Items = new OpenApiSchemaReference(
            "Result",
            document
        );
        ((OpenApiSchema)document.Components.Schemas["ScreeningRequest"].Properties!["response"]).Type |= JsonSchemaType.Null;
        document.AddComponent<IOpenApiSecurityScheme>(
            Scheme,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "A key, or the sign-in provider's JWT. Needed once there is either.",
            }
        );
        return Task.CompletedTask;
    }

    private static Task DescribeOperation(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        if (context.Description.ActionDescriptor.EndpointMetadata.OfType<IAuthorizeData>().Any())
        {
            operation.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] }];
        }

        operation.RequestBody?.Content?.Remove(JsonBody.AnyContentType);
        return Task.CompletedTask;
    }

    private static Task DescribeSchema(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        var type = context.JsonTypeInfo.Type;
        if ((Nullable.GetUnderlyingType(type) ?? type).IsEnum)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. schema.Enum?.Where(choice => choice is not null) ?? []];
        }

        if (type == typeof(ResultRow))
        {
            ResultSchema.Describe(schema);
        }
        else if (type == typeof(SetResultView) || type == typeof(CombinedResultView))
        {
            ResultSchema.Describe(schema, type == typeof(SetResultView) ? SetResults.Kind : CombinedResults.Kind);
        }
        else if (type == typeof(IReadOnlyList<Label>))
        {
            schema.Items = new OpenApiSchema
            {
                OneOf = [new OpenApiSchema { Type = JsonSchemaType.String }, new OpenApiSchema { Type = JsonSchemaType.Number }],
            };
        }

        schema.Examples = Examples.TryGetValue(type.Name, out var example) ? [JsonNode.Parse(example)!] : null;
        return Task.CompletedTask;
    }
}
