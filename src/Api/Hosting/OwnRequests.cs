using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using RobustScreening.Api.Access;

namespace RobustScreening.Api.Hosting;

/// <summary>Requests that the process makes of its own routes, with no socket, so that it can rehearse them before it listens.</summary>
internal sealed class OwnRequests(IServiceScopeFactory scopes)
{
    private RequestDelegate? pipeline;

    /// <summary>As the first middleware, it makes the server use the very pipeline that was rehearsed, with its table of routes.</summary>
    public RequestDelegate Keep(RequestDelegate rest) => pipeline ??= rest;

    /// <summary>The server would build it only as it starts.</summary>
    public void Build(IApplicationBuilder app) => pipeline ??= app.Build();

    public async Task<JsonNode> SendAsync(
        Workspace workspace,
        string method,
        string path,
        QueryString query,
        string body,
        CancellationToken cancellation
    )
    {
        await using var scope = scopes.CreateAsyncScope();
        using var reply = new MemoryStream();
        var http = new DefaultHttpContext { RequestServices = scope.ServiceProvider, RequestAborted = cancellation };
        http.Features.Set(workspace);
        http.Connection.RemoteIpAddress = IPAddress.Loopback;
        http.Request.Host = new HostString("localhost");
        http.Request.Headers.Authorization = "Bearer none";
        (http.Request.Method, http.Request.Path, http.Request.QueryString) = (method, path, query);
        http.Request.Body = new MemoryStream(Encoding.UTF8.GetBytes(body));
        http.Response.Body = reply;
        await pipeline!(http);
        return JsonNode.Parse(reply.ToArray())!;
    }
}
