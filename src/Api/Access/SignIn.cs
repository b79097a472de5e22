using System.ComponentModel;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Api.Access;

/// <summary>The settings under <c>Oidc</c>. With them, a provider's JWT works in place of a key.</summary>
[Description("What the page needs to sign in. All is null where it cannot.")]
internal sealed record SignIn(string? Authority, string? Audience, string? ClientId, string? Scope, string? Resource = null)
{
    public const string Scheme = "token";

    /// <summary>
    /// RFC 8707's parameter takes only a URI. Entra's v2 endpoint refuses it, and finds the API in the scope.
    /// </summary>
    private string? UsualResource =>
        Uri.IsWellFormedUriString(Audience, UriKind.Absolute)
        && !Authority!.TrimEnd('/').EndsWith("/v2.0", StringComparison.Ordinal)
        && !Scope!.Contains($"{Audience}/", StringComparison.Ordinal)
            ? Audience
            : null;

    public static string[] Listed(IConfiguration configuration, string name) =>
        configuration[$"Oidc:{name}"]?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static SignIn Of(IConfiguration configuration)
    {
        string? Setting(string name) => configuration[$"Oidc:{name}"] is { Length: > 0 } value ? value : null;
        var settings = new SignIn(Setting("Authority"), Setting("Audience"), Setting("ClientId"), Setting("Scope") ?? "openid");
        if (settings is { Authority: null, Audience: null, ClientId: null })
        {
            return new SignIn(null, null, null, null);
        }

        var isSafe =
            Uri.TryCreate(settings.Authority, UriKind.Absolute, out var authority)
            && (authority.Scheme == "https" || authority is { Scheme: "http", IsLoopback: true });
        return isSafe && settings.Audience is not null
            ? settings with
            {
                Resource = Setting("Resource") is { } given ? (given == "none" ? null : given) : settings.UsualResource,
            }
            : throw new StartupException("Signing in needs Oidc__Authority, an https URL, and Oidc__Audience.");
    }

    /// <summary>A key has no dots.</summary>
    public static bool HasToken(HttpContext http) => http.Request.Headers.Authorization.ToString().Contains('.', StringComparison.Ordinal);

    public void Configure(JwtBearerOptions jwt, ProviderKeys provider, IConfiguration configuration)
    {
        jwt.ConfigurationManager = provider;
        jwt.Audience = Audience;
        jwt.MapInboundClaims = false;
        jwt.TokenValidationParameters.ValidIssuers = Listed(configuration, "Issuers");
        jwt.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(5);
        jwt.EventsType = typeof(TokenEvents);
    }
}
