using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace RobustScreening.Api.Access;

/// <summary>
/// What the sign-in provider publishes. The framework's own cache refreshes only after it has refused a token
/// with a new key, and hides that the provider is down.
/// </summary>
internal sealed class ProviderKeys(SignIn settings, TimeProvider time) : IConfigurationManager<OpenIdConnectConfiguration>, IDisposable
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(10);

    // Tokens with made-up keys must not become a flood of requests to the provider.
    private static readonly TimeSpan LeastPause = TimeSpan.FromSeconds(1);

    private readonly HttpClient http = new() { Timeout = TimeSpan.FromSeconds(5) };
    private readonly Lock gate = new();
    private Task<OpenIdConnectConfiguration>? fetching;
    private DateTimeOffset fetchedAt;

    /// <summary>The last that was fetched.</summary>
    public OpenIdConnectConfiguration? Known { get; private set; }

    /// <summary>Fetches anew where the key is not known. A known one serves while the provider is down.</summary>
    /// <exception cref="ProviderDownException">The provider was needed, and did not answer.</exception>
    public async Task<OpenIdConnectConfiguration> WithKeyAsync(string? keyId)
    {
        if (Known is not { } known || (!string.IsNullOrEmpty(keyId) && known.SigningKeys.All(key => key.KeyId != keyId)))
        {
            return await RefreshAsync();
        }

        if (time.GetUtcNow() - fetchedAt > Lifetime)
        {
            await ((Task)RefreshAsync()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return Known;
    }

    public Task<OpenIdConnectConfiguration> GetConfigurationAsync(CancellationToken cancel) => WithKeyAsync(null);

    /// <summary>Not needed, since a token's key is looked for before it is checked.</summary>
    public void RequestRefresh() { }

    public void Dispose() => http.Dispose();

    private Task<OpenIdConnectConfiguration> RefreshAsync()
    {
        lock (gate)
        {
            return fetching is { IsCompleted: false } ? fetching : fetching = FetchAsync();
        }
    }

    private async Task<OpenIdConnectConfiguration> FetchAsync()
    {
        await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (fetchedAt + LeastPause - time.GetUtcNow()).Ticks)), time);
        fetchedAt = time.GetUtcNow();
        var address = $"{settings.Authority!.TrimEnd('/')}/.well-known/openid-configuration";
        try
        {
            var documents = new HttpDocumentRetriever(http) { RequireHttps = !new Uri(address).IsLoopback };
            return Known = await OpenIdConnectConfigurationRetriever.GetAsync(address, documents, CancellationToken.None);
        }
        catch (Exception fault)
        {
            throw new ProviderDownException($"{address} cannot be read: {fault.GetBaseException().Message}");
        }
    }
}

internal sealed class ProviderDownException(string message) : Exception(message);
