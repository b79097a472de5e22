using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace RobustScreening.Service.Tests;

public class CallbackTests : IClassFixture<TestBed>
{
    private static readonly byte[] Table = new SimulatedTable(30, 5).Bytes;

    private sealed record Call(string Path, JsonObject Headers, string Body);

    [Fact]
    public async Task Without_origins_a_callback_is_refused()
    {
        var request = Client.Request(
            await OpenService.UploadAsync(Table),
            $$"""{"response": "y", "callbackUrl": "{{OpenService.Address}}"}"""
        );

        (await OpenService.SendAsync("POST", "/v1/screenings", request)).AssertProblem(422, "callback-not-allowed", "Callbacks__Origins");
    }

    [SkippableFact]
    public async Task A_callback_is_signed_and_sent_again_follows_no_redirect_and_waits_for_no_slow_receiver()
    {
        var calls = Channel.CreateUnbounded<Call>();
        var release = new TaskCompletionSource();
        var tries = 0;
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        await using var receiver = builder.Build();
        receiver.Urls.Add("http://127.0.0.1:0");
        receiver.MapPost("/slow", () => release.Task);
        receiver.Map("/{path}", async (string path, HttpRequest request) =>
        {
            var headers = new JsonObject(request.Headers.Select(header => KeyValuePair.Create(header.Key, (JsonNode?)$"{header.Value}")));
            await calls.Writer.WriteAsync(new Call(path, headers, await new StreamReader(request.Body).ReadToEndAsync()));
            return Interlocked.Increment(ref tries) == 1 ? Results.Redirect("/elsewhere", preserveMethod: true) : Results.NoContent();
        });
        await receiver.StartAsync();
        var origin = receiver.Urls.Single();
        Task<Call> NextAsync() => calls.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Patience);

        // The process that ends the jobs sends nothing, like one that is killed right after its commit.
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(0, ("Callbacks__Origins", origin));
        await cluster.HostAsync(workers: 1);
        var dataset = await api.UploadAsync(Table);
        foreach (var url in new[] { $"{api.Address}", $"{origin}@127.0.0.1/", origin.Replace("http:", "https:") })
        {
            (
                await api.SendAsync("POST", "/v1/screenings", Client.Request(dataset, $$"""{"response": "y", "callbackUrl": "{{url}}"}"""))
            ).AssertProblem(422, "callback-not-allowed");
        }

        var slow = await api.ScreenAsync(dataset, $$"""{"response": "y", "callbackUrl": "{{origin}}/slow"}""");
        var id = (await api.ScreenAsync(dataset, $$"""{"response": "y", "callbackUrl": "{{origin}}/hook"}""")).Text("id");
        var refused = await NextAsync();
        var again = await NextAsync();

        Assert.Equal(("hook", "hook", refused.Headers.Text("webhook-id")), (refused.Path, again.Path, again.Headers.Text("webhook-id")));
        var secret = (await api.GetAsync("/v1/workspace")).Text("webhookSecret");
        var payload = JsonNode.Parse(await Companion.RunScriptAsync("verify.js", secret, $"{again.Headers}", again.Body))!;
        Assert.Equal(
            ("screening.succeeded", id, "succeeded"),
            (payload.Text("type"), payload["data"]!.Text("id"), payload["data"]!.Text("status"))
        );
        Assert.Equal("WebhookVerificationError", await Companion.RunScriptAsync("verify.js", secret, $"{again.Headers}", again.Body + " "));
        await Eventually.HoldsAsync(async () => (await api.GetAsync($"/v1/screenings/{id}"))["callback"]!.Text("status") == "delivered");
        Assert.Equal(2, (await api.GetAsync($"/v1/screenings/{id}"))["callback"]!.Number("attempts"));
        Assert.Equal("pending", (await api.GetAsync($"/v1/screenings/{slow["id"]}"))["callback"]!.Text("status"));
        release.SetResult();

        var batch = await api.BatchAsync(dataset, $$"""{"responses": ["y", "z"], "callbackUrl": "{{origin}}/hook"}""");
        var ofBatch = JsonNode.Parse((await NextAsync()).Body)!;
        Assert.Equal(("batch.succeeded", batch.Text("id")), (ofBatch.Text("type"), ofBatch["data"]!.Text("id")));
    }

    [Fact]
    public async Task A_receiver_that_is_gone_is_not_called_again_and_one_that_asks_for_time_gets_it()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        await using var receiver = builder.Build();
        receiver.Urls.Add("http://127.0.0.1:0");
        receiver.MapPost("/{status:int}", (int status, HttpResponse response) =>
        {
            response.Headers.RetryAfter = "7200";
            return Results.StatusCode(status);
        });
        await receiver.StartAsync();
        await using var cluster = await NewClusterAsync();
        var api = await cluster.HostAsync(1, ("Callbacks__Origins", receiver.Urls.Single()));
        var dataset = await api.UploadAsync(Table);

        var gone = await api.SubmitAsync(dataset, $$"""{"response": "y", "callbackUrl": "{{receiver.Urls.Single()}}/410"}""");
        var busy = await api.SubmitAsync(dataset, $$"""{"response": "y", "callbackUrl": "{{receiver.Urls.Single()}}/429"}""");

        await Eventually.HoldsAsync(async () => $"{(await api.GetAsync($"/v1/screenings/{gone}"))["callback"]?["status"]}" == "failed");
        await Eventually.HoldsAsync(async () =>
            await cluster.CountAsync($"jobs WHERE id = '{busy}' AND callback_due_at > now() + interval '119 minutes'") == 1
        );
        Assert.Equal(2, await cluster.CountAsync("jobs WHERE callback_attempts = 1"));
    }
}
