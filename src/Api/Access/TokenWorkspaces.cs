using System.Security.Claims;
using RobustScreening.Domain.Access;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Api.Access;

/// <summary>Which workspaces a token's claim opens.</summary>
/// <param name="Groups">Each group's workspaces. Without any, the claim's values are the workspaces' names.</param>
internal sealed record TokenWorkspaces(string Claim, ILookup<string, string> Groups)
{
    public string WhyNone =>
        Groups.Count > 0
            ? $"The token's claim '{Claim}' lists no group of Oidc__Groups."
            : $"The token must name a workspace in its claim '{Claim}', in up to 64 letters, digits, '-', '_' and '.'.";

    public static TokenWorkspaces Of(IConfiguration configuration)
    {
        var pairs = SignIn
            .Listed(configuration, "Groups")
            .Select(pair =>
                pair.LastIndexOf('=') is > 0 and var at && ApiKey.IsWorkspaceName(pair[(at + 1)..])
                    ? (Group: pair[..at], Name: pair[(at + 1)..])
                    : throw new StartupException($"Oidc__Groups has '{pair}', but must be pairs GROUP=WORKSPACE with commas between them.")
            );
        return new(configuration["Oidc:WorkspaceClaim"] ?? "workspace", pairs.ToLookup(pair => pair.Group, pair => pair.Name));
    }

    /// <summary>Keycloak writes a group as a path, with a slash in front.</summary>
    public List<string> OpenTo(ClaimsPrincipal user) =>
        [
            .. user.FindAll(Claim)
                .SelectMany(claim => Groups.Count > 0 ? Groups[claim.Value] : [claim.Value.TrimStart('/')])
                .Where(ApiKey.IsWorkspaceName)
                .Distinct(),
        ];
}
