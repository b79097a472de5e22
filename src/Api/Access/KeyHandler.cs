using System.Buffers.Text;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Access;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Api.Access;

/// <summary>Takes an API key from the header Authorization. The database is asked every time, so that a revocation holds at once in every process.</summary>
internal abstract class KeyHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory loggers,
    UrlEncoder encoder,
    OpenMode open
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    protected OpenMode Open { get; } = open;

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (!AuthenticationHeaderValue.TryParse(Request.Headers.Authorization, out var header) || SecretIn(header) is not { } secret)
        {
            return AuthenticateResult.NoResult();
        }

        var hash = ApiKey.HashOf(secret);
        var keys = Context.RequestServices.GetRequiredService<AppDbContext>().ApiKeys.AsNoTracking();
        var key =
            hash == Open.OwnKey?.Hash
                ? Open.OwnKey
                : await keys.SingleOrDefaultAsync(key => key.Hash == hash && key.RevokedAt == null, Context.RequestAborted);
        return key is null ? AuthenticateResult.NoResult() : Admit(key.Workspace, key.IsOperator);
    }

    protected virtual string? SecretIn(AuthenticationHeaderValue header) =>
        header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? header.Parameter : null;

    protected AuthenticateResult Admit(string workspace, bool isOperator) =>
        AuthenticateResult.Success(new AuthenticationTicket(new Workspace(workspace).ToUser(Scheme.Name, isOperator), Scheme.Name));
}

/// <summary>For the API: a key or, while the service is open, a request from this machine.</summary>
internal sealed class WorkspaceKeyHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory loggers,
    UrlEncoder encoder,
    OpenMode open
) : KeyHandler(options, loggers, encoder, open)
{
    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var result =
            !await Open.IsOpenAsync(Context.RequestAborted) ? await base.HandleAuthenticateAsync()
            : Open.IsLocal(Context) ? Admit(ApiKey.DefaultWorkspace, isOperator: false)
            : AuthenticateResult.NoResult();

        // Only the rehearsal's requests, which come by no socket, have this feature. They rehearse the check as well.
        return Context.Features.Get<Workspace>() is { } own ? Admit(own.Name, isOperator: false) : result;
    }

    protected override async Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (await Open.IsOpenAsync(Context.RequestAborted))
        {
            var detail =
                "No key has been made, so the service answers only to localhost, and not to other sites' pages or through a proxy.";
            await Problems.WriteAsync(Context, StatusCodes.Status403Forbidden, "local-only", $"{detail} {OpenMode.HowToMakeAKey}");
            return;
        }

        Response.Headers.WWWAuthenticate = "Bearer";
        await Problems.WriteAsync(
            Context,
            StatusCodes.Status401Unauthorized,
            "key-required",
            $"Send a key that has not been revoked as 'Authorization: Bearer KEY'. {OpenMode.HowToMakeAKey}"
        );
    }
}

/// <summary>For the dashboard, which also takes the key as the password of any user, since that is how a browser can send it.</summary>
internal sealed class OperatorKeyHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory loggers,
    UrlEncoder encoder,
    OpenMode open
) : KeyHandler(options, loggers, encoder, open)
{
    protected override string? SecretIn(AuthenticationHeaderValue header) =>
        header is { Scheme: "Basic", Parameter: { } encoded } && Base64.IsValid(encoded)
            ? Encoding.UTF8.GetString(Convert.FromBase64String(encoded)).Split(':')[^1]
            : base.SecretIn(header);

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) => RefuseAsync(StatusCodes.Status401Unauthorized);

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) => RefuseAsync(StatusCodes.Status403Forbidden);

    private Task RefuseAsync(int status)
    {
        Response.Headers.WWWAuthenticate = "Basic realm=\"An operator's key as the password\"";
        return Problems.WriteAsync(
            Context,
            status,
            "operator-key-required",
            "The dashboard needs a key made with 'robust-screening keys create --workspace NAME --operator'."
        );
    }
}
