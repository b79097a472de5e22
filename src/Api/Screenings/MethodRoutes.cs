using System.ComponentModel;
using RobustScreening.Api.Http;
using RobustScreening.Engine;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Runs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Screenings;

internal sealed record MethodView(
    string Name,
    string Summary,
    bool NeedsExposures,
    [property: Description("A method that does not take exposures refuses them.")] bool TakesExposures,
    [property: Description("The request's fields that only some methods take.")] IReadOnlyList<string> Options,
    [property: Description("The kinds of p-value that it offers; the first is its default.")] IReadOnlyList<InferenceMethod> Inference
);

internal sealed record ResultFieldView(
    string Name,
    string? Description,
    [property: Description("A short title, for the fields that are worth a place in a table.")] string? Heading,
    [property: Description("Whether 'sort' takes it.")] bool Sortable
);

internal static class MethodRoutes
{
    public static void MapMethods(this RouteGroupBuilder v1)
    {
        v1.MapGet("/methods", () => new Page<MethodView>([.. MethodCatalog.All.Select(View)], null))
            .WithTags("Screenings")
            .WithName("listMethods")
            .WithSummary("List the methods");
        v1.MapGet("/result-fields", () => new Page<ResultFieldView>([.. ResultKinds.Screening.Fields.Select(View)], null))
            .WithTags("Results")
            .WithName("listResultFields")
            .WithSummary("List the fields of a result");
    }

    private static MethodView View(Method method) =>
        new(method.Name, method.Summary, method.NeedsExposures, method.TakesExposures, method.Options, method.Inferences);

    private static ResultFieldView View(ResultField field) => new(field.Name, field.Description, field.Heading, field.IsNumeric);
}
