using System.Security.Claims;

namespace RobustScreening.Api.Access;

/// <summary>The caller's workspace. A handler takes it as a parameter, and looks for nothing outside it.</summary>
internal sealed record Workspace(string Name)
{
    public const string Header = "X-Workspace";
    public const string Claim = "robust-screening:workspace";
    public const string OperatorRole = "operator";

    public static ValueTask<Workspace?> BindAsync(HttpContext http) => ValueTask.FromResult(Of(http));

    public static Workspace? Of(HttpContext http) => http.User.FindFirstValue(Claim) is { } name ? new Workspace(name) : null;

    public ClaimsPrincipal ToUser(string scheme, bool isOperator = false)
    {
        var identity = new ClaimsIdentity([new Claim(Claim, Name)], scheme);
        identity.AddClaims(isOperator ? [new Claim(ClaimTypes.Role, OperatorRole)] : []);
        return new ClaimsPrincipal(identity);
    }
}
