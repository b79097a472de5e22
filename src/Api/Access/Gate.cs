using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Access;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Api.Access;

/// <summary>Decides whose request it is. Until the first key is made the service is open, but only to this machine's own programs.</summary>
internal sealed class Gate(IServiceScopeFactory scopes, IReadOnlyList<string> portals, ApiKey? ownKey)
{
    private const string HowToMakeAKey = "Make a key with 'robust-screening keys create --workspace NAME'.";

    private volatile bool hasHadKeys = ownKey is not null;

    public async Task<Workspace> AdmitAsync(HttpContext http)
    {
        if (await IsOpenAsync(http.RequestAborted))
        {
            return IsLocal(http)
                ? new Workspace(ApiKey.DefaultWorkspace)
                : throw new RefusalException(
                    RefusalKind.Forbidden,
                    "local-only",
                    "No key has been made, so the service answers only to localhost, "
                        + $"and not to other sites' pages or through a proxy. {HowToMakeAKey}"
                );
        }

        if (await FindKeyAsync(http, allowBasic: false) is { } key)
        {
            return new Workspace(key.Workspace);
        }

        http.Response.Headers.WWWAuthenticate = "Bearer";
        throw new RefusalException(
            RefusalKind.Unauthenticated,
            "key-required",
            $"Send a key that has not been revoked as 'Authorization: Bearer KEY'. {HowToMakeAKey}"
        );
    }

    /// <summary>The database is asked every time, so that a revocation holds at once in every process.</summary>
    /// <param name="allowBasic">Takes the key as the password of any user, which is how a browser can send it.</param>
    public async Task<ApiKey?> FindKeyAsync(HttpContext http, bool allowBasic)
    {
        if (!AuthenticationHeaderValue.TryParse(http.Request.Headers.Authorization, out var header) || header.Parameter is not { } secret)
        {
            return null;
        }

        var decoded = new byte[secret.Length];
        if (allowBasic && header.Scheme == "Basic" && Convert.TryFromBase64String(secret, decoded, out var length))
        {
            secret = Encoding.UTF8.GetString(decoded, 0, length).Split(':')[^1];
        }
        else if (!header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var hash = ApiKey.HashOf(secret);
        return hash == ownKey?.Hash
            ? ownKey
            : await http
                .RequestServices.GetRequiredService<AppDbContext>()
                .ApiKeys.AsNoTracking()
                .SingleOrDefaultAsync(key => key.Hash == hash && key.RevokedAt == null, http.RequestAborted);
    }

    public async Task CheckAddressesAsync(IEnumerable<string> urls, CancellationToken cancellation)
    {
        if (urls.FirstOrDefault(url => !IsLoopback(BindingAddress.Parse(url).Host)) is { } exposed && await IsOpenAsync(cancellation))
        {
            throw new StartupException(
                $"No key has been made, so the service listens on loopback only, and not on {exposed}. {HowToMakeAKey}"
            );
        }
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private async Task<bool> IsOpenAsync(CancellationToken cancellation)
    {
        if (!hasHadKeys)
        {
            await using var scope = scopes.CreateAsyncScope();
            if (await scope.ServiceProvider.GetRequiredService<AppDbContext>().ApiKeys.AnyAsync(cancellation))
            {
                hasHadKeys = true;
            }
        }

        return !hasHadKeys;
    }

    // A page elsewhere can make the user's browser call localhost. It shows in Origin or Sec-Fetch-Site or, if it rebinds its own name, in Host.
    private bool IsLocal(HttpContext http)
    {
        var (request, origin) = (http.Request, http.Request.Headers.Origin.ToString());
        var isOwnOrNoPage =
            origin == ""
                ? request.Headers["Sec-Fetch-Site"].ToString() is "" or "none" or "same-origin"
                : origin == $"{request.Scheme}://{request.Host}" || portals.Contains(origin);
        return isOwnOrNoPage
            && IsLoopback(request.Host.Host)
            && http.Connection.RemoteIpAddress is { } peer
            && IPAddress.IsLoopback(peer)
            && !request.Headers.ContainsKey("X-Forwarded-For")
            && !request.Headers.ContainsKey("Forwarded");
    }
}
