using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.Primitives;

namespace RobustScreening.Api.Hosting;

/// <summary>
/// The routes, compiled once and in the background. The framework would compile them all for each of its parts
/// that asks, the last time during the first request.
/// </summary>
internal sealed class CompiledRoutes(Task<List<Endpoint>> endpoints) : EndpointDataSource
{
    public override IReadOnlyList<Endpoint> Endpoints => endpoints.GetAwaiter().GetResult();

    public static void TakeOver(IEndpointRouteBuilder app)
    {
        List<EndpointDataSource> sources = [.. app.DataSources];
        app.DataSources.Clear();
        app.DataSources.Add(new CompiledRoutes(Task.Run(() => sources.SelectMany(source => source.Endpoints).ToList())));
    }

    public override IChangeToken GetChangeToken() => NullChangeToken.Singleton;
}
