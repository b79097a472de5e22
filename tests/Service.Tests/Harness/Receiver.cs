using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace RobustScreening.Service.Tests.Harness;

/// <summary>A server of the test's own that takes callbacks.</summary>
internal sealed class Receiver(WebApplication app, Channel<JsonNode> calls) : IAsyncDisposable
{
    public string Origin => app.Urls.Single();

    public static async Task<Receiver> StartAsync()
    {
        var calls = Channel.CreateUnbounded<JsonNode>();
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        var app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        app.MapPost("/{path}", async (HttpRequest request) => await calls.Writer.WriteAsync((await JsonNode.ParseAsync(request.Body))!));
        await app.StartAsync();
        return new Receiver(app, calls);
    }

    public Task<JsonNode> NextAsync() => calls.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Patience);

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
