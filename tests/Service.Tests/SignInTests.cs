using System.Buffers.Text;
using Microsoft.Extensions.Configuration;

namespace RobustScreening.Service.Tests;

public class SignInTests : IClassFixture<TestBed>
{
    [SkippableFact]
    public async Task Only_a_live_signed_token_for_this_service_gets_in_and_the_log_says_why_another_does_not()
    {
        using var provider = await Provider.StartAsync();
        var brief = await provider.TokenAsync("lab", seconds: 1);
        await using var cluster = await NewClusterAsync();
        var open = await cluster.ServeAsync(0, provider.Settings);
        Task<Reply> AskAsync(string? token) => (open with { Key = token }).SendAsync("GET", "/v1/workspace");
        static string Encode(string json) => Base64Url.EncodeToString(json.Utf8());
        var good = await provider.TokenAsync("lab");
        var parts = good.Split('.');
        var otherClaims = Encode(Encoding.UTF8.GetString(Base64Url.DecodeFromChars(parts[1])).Replace("\"lab\"", "\"other\""));

        Assert.Equal("lab", (await AskAsync(good)).Checked.Json.Text("name"));
        (await AskAsync(null)).AssertProblem(401, "key-required");
        (await AskAsync("not.a.token")).AssertProblem(401, "invalid-token");
        (await AskAsync($"{Encode("""{"alg":"none"}""")}.{parts[1]}.")).AssertProblem(401, "invalid-token");
        (await AskAsync($"{parts[0]}.{otherClaims}.{parts[2]}")).AssertProblem(401, "invalid-token", "not signed");
        (await AskAsync(await provider.TokenAsync("lab", audience: "urn:another"))).AssertProblem(
            401,
            "invalid-token",
            "audience 'urn:another'"
        );
        (await AskAsync(await provider.TokenAsync("lab", isForeign: true))).AssertProblem(
            401,
            "invalid-token",
            $"issuer '{provider.OtherIssuer}'"
        );
        (await AskAsync(await provider.TokenAsync(workspace: null))).AssertProblem(403, "no-workspace");
        Assert.False((await (open with { Key = good }).SendAsync("GET", "/hangfire")).Message.IsSuccessStatusCode);
        await Eventually.HoldsAsync(async () => (await AskAsync(brief)).Text.Contains("has expired"));

        await provider.RotateKeysAsync();
        var rotated = await provider.TokenAsync("lab");
        Assert.Equal(HttpStatusCode.OK, (await AskAsync(rotated)).Status);

        // A key that is known goes on serving while the provider is down.
        await provider.StopAsync();
        (await AskAsync(good)).AssertProblem(503, "provider-unavailable");
        Assert.Equal(HttpStatusCode.OK, (await AskAsync(rotated)).Status);
        string[] causes = ["urn:another", provider.OtherIssuer, "provider is down"];
        await Eventually.HoldsAsync(() => Task.FromResult(causes.All(cluster.LastStarted.Output.Contains)));
        Assert.DoesNotContain(parts[2], cluster.LastStarted.Output);
    }

    [SkippableFact]
    public async Task Groups_name_workspaces_and_a_second_issuer_can_be_admitted()
    {
        using var provider = await Provider.StartAsync();
        await using var cluster = await NewClusterAsync();
        var open = await cluster.HostAsync(
            0,
            [
                .. provider.Settings,
                ("Oidc__WorkspaceClaim", "groups"),
                ("Oidc__Groups", "/labs/a=a, 4f1e=b"),
                ("Oidc__Issuers", provider.OtherIssuer),
            ]
        );
        async Task<Reply> AskAsync(string groups, params (string, string)[] headers) =>
            await (open with { Key = await provider.TokenAsync(null, isForeign: true, groups: groups) }).SendAsync(
                "GET",
                "/v1/workspace",
                null,
                headers
            );

        Assert.Equal("a", (await AskAsync("staff,/labs/a")).Checked.Json.Text("name"));
        Assert.Equal("b", (await AskAsync("4f1e,/labs/a", ("X-Workspace", "b"))).Checked.Json.Text("name"));
        (await AskAsync("4f1e,/labs/a")).AssertProblem(403, "choose-workspace", "'a'", "'b'");
        (await AskAsync("/labs/a", ("X-Workspace", "b"))).AssertProblem(403, "choose-workspace");
        (await AskAsync("staff,b")).AssertProblem(403, "no-workspace");
        (
            await (open with { Key = await cluster.AddKeyAsync("a") }).SendAsync("GET", "/v1/workspace", null, ("X-Workspace", "b"))
        ).AssertProblem(403, "choose-workspace");
    }

    [Theory]
    [InlineData("https://id.example/realms/lab", "urn:screening", "openid", "urn:screening")]
    [InlineData("https://id.example/realms/lab", "screening", "openid", null)]
    [InlineData("https://id.example/tenant/v2.0", "api://screening", "openid", null)]
    [InlineData("https://id.example/tenant", "api://screening", "openid api://screening/use", null)]
    public void The_page_sends_a_resource_only_where_one_is_taken(string authority, string audience, string scope, string? resource)
    {
        var settings = new Dictionary<string, string?>
        {
            ["Oidc:Authority"] = authority,
            ["Oidc:Audience"] = audience,
            ["Oidc:Scope"] = scope,
        };

        Assert.Equal(resource, Api.Access.SignIn.Of(new ConfigurationBuilder().AddInMemoryCollection(settings).Build()).Resource);
    }
}
