using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Screenings;

/// <summary>In the API's document these stand for rows, whose fields their kinds of result list.</summary>
internal sealed record SetResultView;

internal sealed record CombinedResultView;

/// <summary>A result in the API's document, from the table of columns.</summary>
internal static class ResultSchema
{
    public static void Describe(OpenApiSchema schema)
    {
        schema.Type = JsonSchemaType.Object;
        schema.Description =
            "One line of a ranking. A number that is undefined or was not asked for is null. Only a batch's have label and overallQValue.";
        schema.Properties = ResultKinds.Batch.Fields.ToDictionary(field => field.Name, Of);
        schema.Properties[ResultJson.Annotations] = new OpenApiSchema
        {
            Type = JsonSchemaType.Object | JsonSchemaType.Null,
            AdditionalProperties = new OpenApiSchema { Type = JsonSchemaType.String },
            Description = "What the dataset says of the feature besides its values.",
        };
        schema.Required = new HashSet<string>(ResultKinds.Screening.Fields.Select(field => field.Name));
    }

    public static void Describe(OpenApiSchema schema, ResultKind kind)
    {
        schema.Type = JsonSchemaType.Object;
        schema.Properties = kind.Fields.ToDictionary(field => field.Name, Of);
        schema.Required = new HashSet<string>(kind.Fields.Select(field => field.Name));
    }

    private static IOpenApiSchema Of(ResultField field)
    {
        if (field.List is not null)
        {
            return new OpenApiSchema
            {
                Type = JsonSchemaType.Array,
                Description = field.Description,
                Items = Of(new ResultField("", field.ItemKind, field.ItemKind == ColumnKind.Word, null)),
            };
        }

        var (type, format) = field.Kind switch
        {
            ColumnKind.Number => (JsonSchemaType.Number, "double"),
            ColumnKind.Count => (JsonSchemaType.Integer, "int32"),
            ColumnKind.Flag => (JsonSchemaType.Boolean, null),
            _ => (JsonSchemaType.String, null),
        };
        return new OpenApiSchema
        {
            Type = field.IsRequired ? type : type | JsonSchemaType.Null,
            Format = format,
            Description = field.Description,
            Enum = field.Words is null ? null : [.. Enum.GetValues(field.Words).Cast<Enum>().Select(word => (JsonNode)Json.Name(word))],

            // The enum keeps the name that generated clients know it by.
            Metadata =
                field.Words is not null && field.IsRequired ? new Dictionary<string, object> { ["x-schema-id"] = field.Words.Name } : null,
        };
    }
}
