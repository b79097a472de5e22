namespace RobustScreening.Service.Tests.Harness;

/// <summary>A real OpenID provider, and a second issuer with the same key.</summary>
internal sealed class Provider(Companion process, string[] issuers) : IDisposable
{
    public const string Audience = "urn:robust-screening";

    public (string, string)[] Settings => [("Oidc__Authority", Issuer), ("Oidc__Audience", Audience), ("Oidc__ClientId", "page")];

    public string Issuer => issuers[0];

    public string OtherIssuer => issuers[1];

    public static async Task<Provider> StartAsync()
    {
        var process = await Companion.StartScriptAsync("provider.js");
        return new Provider(process, (await process.ResultAsync()).Split(' '));
    }

    public async Task<string> TokenAsync(
        string? workspace,
        string audience = Audience,
        int seconds = 600,
        bool isForeign = false,
        string? groups = null
    )
    {
        var fields = new Dictionary<string, string?>
        {
            ["grant_type"] = "client_credentials",
            ["resource"] = audience,
            ["seconds"] = $"{seconds}",
            ["workspace"] = workspace,
            ["groups"] = groups,
        };
        using var form = new FormUrlEncodedContent(fields.Where(field => field.Value is not null)!);
        var secret = ("Authorization", $"Basic {Convert.ToBase64String("portal:secret".Utf8())}");
        return (await new Client(new Uri(issuers[isForeign ? 1 : 0])).SendAsync("POST", "/token", form, secret)).Checked.Json.Text(
            "access_token"
        );
    }

    public Task RotateKeysAsync() => new Client(new Uri(Issuer)).SendAsync("POST", "/rotate");

    public Task StopAsync() => new Client(new Uri(Issuer)).SendAsync("POST", "/stop");

    public void Dispose() => process.Dispose();
}
