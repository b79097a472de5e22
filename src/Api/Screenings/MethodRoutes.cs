using System.ComponentModel;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine.Methods;
using RobustScreening.Engine.Regression;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Screenings;

internal sealed record MethodView(
    string Name,
    string Summary,
    [property: Description("A method that does not need exposures refuses them.")] bool NeedsExposures,
    [property: Description("The request's fields that only some methods take.")] IReadOnlyList<string> Options,
    [property: Description("The kinds of p-value that it offers; the first is its default.")] IReadOnlyList<InferenceKind> Inference
);

internal static class MethodRoutes
{
    public static void MapMethods(this RouteGroupBuilder v1) =>
        v1.MapGet("/methods", () => new Page<MethodView>([.. Method.All.Select(View)], null))
            .WithTags("Screenings")
            .WithName("listMethods")
            .WithSummary("List the methods");

    private static MethodView View(Method method)
    {
        (string Name, bool IsTaken)[] options =
        [
            ("basisSize", method.Design == DesignKind.Splines),
            ("symmetric", method.IsRobustCorrelation),
            ("tau", method.UsesTau),
            ("iota", method.UsesIota),
        ];
        return new(
            method.Name,
            method.Summary,
            method.NeedsExposures,
            [.. options.Where(option => option.IsTaken).Select(option => option.Name)],
            [.. method.Inferences.Select(RequestOptions.ToKind)]
        );
    }
}
