using System.Threading.RateLimiting;
using Hangfire;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using RobustScreening.Api.Hosting;
using RobustScreening.Api.Http;
using RobustScreening.Api.Uploads;
using RobustScreening.Domain;
using RobustScreening.Domain.Access;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Access;

/// <summary>Who may call what, from where, and how often.</summary>
internal static class AccessSetup
{
    // Each names both a scheme and its policy.
    private const string Workspaces = "workspace";
    private const string Operators = "operator";
    private const int SecondsOfBurst = 4;

    public static void AddAccess(this WebApplicationBuilder builder, ApiKey? ownKey)
    {
        var portals = builder.Configuration.Origins("Cors:Origins");
        var signIn = SignIn.Of(builder.Configuration);
        var takesTokens = signIn.Authority is not null;
        builder.Services.AddSingleton(signIn);
        builder.Services.AddSingleton(services => new OpenMode(
            services.GetRequiredService<IServiceScopeFactory>(),
            portals,
            ownKey,
            takesTokens
        ));
        if (takesTokens)
        {
            builder
                .Services.AddSingleton(TokenWorkspaces.Of(builder.Configuration))
                .AddSingleton<ProviderKeys>()
                .AddSingleton<TokenEvents>();
            builder.Services.AddAuthentication().AddJwtBearer(SignIn.Scheme);
            builder.Services.AddOptions<JwtBearerOptions>(SignIn.Scheme).Configure<ProviderKeys, IConfiguration>(signIn.Configure);
        }

        builder
            .Services.AddAuthentication()
            .AddScheme<AuthenticationSchemeOptions, WorkspaceKeyHandler>(Workspaces, keys =>
                keys.ForwardDefaultSelector = http => takesTokens && SignIn.HasToken(http) ? SignIn.Scheme : null
            )
            .AddScheme<AuthenticationSchemeOptions, OperatorKeyHandler>(Operators, null);
        builder
            .Services.AddAuthorizationBuilder()
            .AddPolicy(Workspaces, policy => policy.AddAuthenticationSchemes(Workspaces).RequireClaim(Workspace.Claim))
            .AddPolicy(Operators, policy => policy.AddAuthenticationSchemes(Operators).RequireRole(Workspace.OperatorRole));
        builder.Services.AddCors(cors =>
            cors.AddDefaultPolicy(policy =>
                policy
                    .WithOrigins(portals)
                    .AllowAnyHeader()
                    .AllowAnyMethod()
                    .WithExposedHeaders(["Location", "Retry-After", "Content-Disposition", .. UploadRoutes.Headers])
            )
        );
        builder.Services.AddRateLimiter(limiter =>
        {
            limiter.AddPolicy(Workspaces, http =>
                RateLimitPartition.GetTokenBucketLimiter(Workspace.Of(http)!.Name, _ =>
                    Bucket(http.RequestServices.GetRequiredService<Limits>())
                )
            );
            limiter.OnRejected = (rejected, _) =>
                new(
                    Problems.WriteAsync(
                        rejected.HttpContext,
                        429,
                        "rate-limit",
                        "The workspace has sent more requests than Limits:RequestsPerSecond allows. Slow down; 'wait' saves polling."
                    )
                );
        });
    }

    public static void UseAccess(this WebApplication app)
    {
        app.UseCors();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseRateLimiter();
    }

    private static TokenBucketRateLimiterOptions Bucket(Limits limits) =>
        new()
        {
            TokenLimit = SecondsOfBurst * limits.RequestsPerSecond,
            TokensPerPeriod = limits.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };

    public static RouteGroupBuilder RequireWorkspace(this RouteGroupBuilder group) =>
        group.RequireAuthorization(Workspaces).RequireRateLimiting(Workspaces).ProducesProblems(400, 401, 403, 429, 500, 503);

    /// <summary>Hangfire's dashboard trusts local addresses, and behind a proxy everyone is local; so it always takes an operator's key.</summary>
    public static void MapDashboard(this WebApplication app)
    {
        // Read-only: a browser sends the password along with other sites' requests too.
        var options = new DashboardOptions
        {
            Authorization = [],
            IsReadOnlyFunc = _ => true,
            DisplayStorageConnectionString = false,
            AppPath = $"{SubPath.Of(app.Configuration)}/",
        };
        app.MapHangfireDashboard("/hangfire", options).RequireAuthorization(Operators);
    }

    /// <summary>A key opens one workspace, whichever the header asks for.</summary>
    public static Task RefuseAnotherWorkspaceAsync(HttpContext http, RequestDelegate next)
    {
        var name = Workspace.Of(http)!.Name;
        return http.Request.Headers[Workspace.Header].All(wanted => wanted == name)
            ? next(http)
            : Problems.WriteAsync(
                http,
                403,
                "choose-workspace",
                $"Only the workspace '{name}' is open to this caller. Leave the header {Workspace.Header} out."
            );
    }
}
