using System.Threading.RateLimiting;
using Hangfire;
using RobustScreening.Api.Http;
using RobustScreening.Domain;
using RobustScreening.Domain.Access;

namespace RobustScreening.Api.Access;

/// <summary>Who may call what, from where, and how often.</summary>
internal static class AccessSetup
{
    private const string RatePolicy = "workspace";
    private const int SecondsOfBurst = 4;

    public static void AddAccess(this WebApplicationBuilder builder, ApiKey? ownKey)
    {
        string[] portals =
        [
            .. builder
                .Configuration.GetSection("Cors:Origins")
                .AsEnumerable()
                .SelectMany(setting =>
                    (setting.Value ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                )
                .Select(origin => origin.TrimEnd('/')),
        ];
        builder.Services.AddSingleton(services => new Gate(services.GetRequiredService<IServiceScopeFactory>(), portals, ownKey));
        builder.Services.AddCors(cors =>
            cors.AddDefaultPolicy(policy =>
                policy
                    .WithOrigins(portals)
                    .AllowAnyHeader()
                    .AllowAnyMethod()
                    .WithExposedHeaders("Location", "Retry-After", "Content-Disposition")
            )
        );
        builder.Services.AddRateLimiter(limiter =>
        {
            limiter.AddPolicy(RatePolicy, http =>
                RateLimitPartition.GetTokenBucketLimiter(http.Features.Get<Workspace>()!.Name, _ =>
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
        var gate = app.Services.GetRequiredService<Gate>();
        app.UseCors();
        app.Use(
            async (http, next) =>
            {
                if (http.GetEndpoint()?.Metadata.GetMetadata<NeedsWorkspace>() is not null)
                {
                    http.Features.Set(await gate.AdmitAsync(http));
                }

                await next(http);
            }
        );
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
        group.WithMetadata(new NeedsWorkspace()).RequireRateLimiting(RatePolicy).ProducesProblems(400, 401, 403, 429, 503);

    /// <summary>Hangfire's dashboard trusts local addresses, and behind a proxy everyone is local; so it always takes an operator's key.</summary>
    public static void MapDashboard(this WebApplication app)
    {
        var gate = app.Services.GetRequiredService<Gate>();
        app.UseWhen(
            http => http.Request.Path.StartsWithSegments("/hangfire"),
            dashboard =>
                dashboard.Use(
                    async (http, next) =>
                    {
                        var key = await gate.FindKeyAsync(http, allowBasic: true);
                        if (key is not { IsOperator: true })
                        {
                            http.Response.Headers.WWWAuthenticate = "Basic realm=\"An operator's key as the password\"";
                            throw new RefusalException(
                                key is null ? RefusalKind.Unauthenticated : RefusalKind.Forbidden,
                                "operator-key-required",
                                "The dashboard needs a key made with 'robust-screening keys create --workspace NAME --operator'."
                            );
                        }

                        await next(http);
                    }
                )
        );

        // Read-only: a browser sends the password along with other sites' requests too.
        app.UseHangfireDashboard(
            "/hangfire",
            new DashboardOptions
            {
                Authorization = [],
                IsReadOnlyFunc = _ => true,
                DisplayStorageConnectionString = false,
            }
        );
    }
}
