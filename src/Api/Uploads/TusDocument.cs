using Microsoft.OpenApi;

namespace RobustScreening.Api.Uploads;

/// <summary>
/// The headers and the body of tus, for the API's document. The routes read them by hand, to refuse as the
/// protocol says.
/// </summary>
internal static class TusDocument
{
    private static readonly string[] Counts = ["Upload-Offset", "Upload-Length", "Tus-Max-Size"];

    /// <param name="takes">The request's headers. All but Upload-Metadata are required.</param>
    /// <param name="gives">Those of a successful reply.</param>
    /// <param name="body">Its content type, where there is one.</param>
    public static RouteHandlerBuilder SpeaksTus(this RouteHandlerBuilder route, string[] takes, string[] gives, string? body = null) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                var headers = takes.Select(name => new OpenApiParameter
                {
                    Name = name,
                    In = ParameterLocation.Header,
                    Required = name != "Upload-Metadata",
                    Schema = SchemaOf(name),
                });
                operation.Parameters = [.. operation.Parameters ?? [], .. headers];
                var success = (OpenApiResponse)operation.Responses!.First(response => response.Key.StartsWith('2')).Value;
                success.Headers = gives.ToDictionary(name => name, IOpenApiHeader (name) => new OpenApiHeader { Schema = SchemaOf(name) });
                var bytes = new OpenApiMediaType
                {
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
                };
                operation.RequestBody = body is null
                    ? null
                    : new OpenApiRequestBody
                    {
                        Required = true,
                        Content = new Dictionary<string, OpenApiMediaType> { [body] = bytes },
                    };
                return Task.CompletedTask;
            }
        );

    private static OpenApiSchema SchemaOf(string header) =>
        Counts.Contains(header)
            ? new() { Type = JsonSchemaType.Integer, Format = "int64" }
            : new() { Type = JsonSchemaType.String, Default = header == "Tus-Resumable" ? "1.0.0" : null };
}
