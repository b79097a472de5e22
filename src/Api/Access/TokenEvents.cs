using System.Security.Claims;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using RobustScreening.Api.Http;
using RobustScreening.Domain;

namespace RobustScreening.Api.Access;

/// <summary>Finds a token's key and its workspace, and says why one is refused.</summary>
internal sealed partial class TokenEvents(ProviderKeys provider, TokenWorkspaces workspaces, SignIn settings, ILogger<TokenEvents> logger)
    : JwtBearerEvents
{
    private const string Choice = "choice";

    public override async Task MessageReceived(MessageReceivedContext context)
    {
        try
        {
            await provider.WithKeyAsync(Unchecked(context.HttpContext)?.Kid);
        }
        catch (ProviderDownException fault)
        {
            context.Fail(fault);
        }
    }

    /// <summary>None of the token's own claims go on, so none can pass for ours.</summary>
    public override Task TokenValidated(TokenValidatedContext context)
    {
        var open = workspaces.OpenTo(context.Principal!);
        var wanted = context.Request.Headers[Workspace.Header].FirstOrDefault();
        var chosen = wanted is null && open is [var only] ? only : open.Find(name => name == wanted);
        context.Principal = chosen is not null
            ? new Workspace(chosen).ToUser(SignIn.Scheme)
            : new ClaimsPrincipal(new ClaimsIdentity(open.Select(name => new Claim(Choice, name)), SignIn.Scheme));
        return Task.CompletedTask;
    }

    public override Task Challenge(JwtBearerChallengeContext context)
    {
        context.HandleResponse();
        if (context.AuthenticateFailure is ProviderDownException down)
        {
            LogProviderDown(down.Message);
            return Problems.WriteAsync(
                context.HttpContext,
                503,
                "provider-unavailable",
                "The sign-in provider cannot be reached, so the token cannot be checked. Try again shortly."
            );
        }

        var token = Unchecked(context.HttpContext);
        var cause = context.AuthenticateFailure switch
        {
            SecurityTokenExpiredException => "The token has expired. Sign in again.",
            SecurityTokenNotYetValidException => "The token is not valid yet. Check the clocks of the service and the provider.",
            SecurityTokenInvalidAudienceException =>
                $"The token is for the audience {Wording.FirstFew([.. token?.Audiences.DefaultIfEmpty("") ?? []])}, and Oidc__Audience is '{settings.Audience}'.",
            SecurityTokenInvalidIssuerException =>
                $"The token is from the issuer {Wording.Quote(token?.Issuer ?? "")}, and the provider's is '{provider.Known?.Issuer}'. Oidc__Issuers admits others.",
            _ when token is not null && token.Issuer != provider.Known?.Issuer =>
                $"The token is not signed by the provider, and names another issuer, {Wording.Quote(token.Issuer)}.",
            _ => "The token is malformed, or not signed by the provider. Sign in again.",
        };
        LogRefused(cause);
        context.Response.Headers.WWWAuthenticate = "Bearer error=\"invalid_token\"";
        return Problems.WriteAsync(context.HttpContext, 401, "invalid-token", cause);
    }

    public override Task Forbidden(ForbiddenContext context)
    {
        List<string> open = [.. context.HttpContext.User.FindAll(Choice).Select(claim => claim.Value)];
        var cause =
            open.Count == 0 ? workspaces.WhyNone : $"The token opens {Wording.FirstFew(open)}. Name one in the header {Workspace.Header}.";
        LogRefused(cause);
        return Problems.WriteAsync(
            context.HttpContext,
            403,
            open.Count == 0 ? "no-workspace" : "choose-workspace",
            cause,
            open.ConvertAll(name => Remedy.Set($"Open {name}.", "workspace", name))
        );
    }

    private static JsonWebToken? Unchecked(HttpContext http)
    {
        try
        {
            return new JsonWebToken(http.Request.Headers.Authorization.ToString().Split(' ')[^1]);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "A token was refused: {Cause}")]
    private partial void LogRefused(string cause);

    [LoggerMessage(LogLevel.Error, "The sign-in provider is down: {Cause}")]
    private partial void LogProviderDown(string cause);
}
