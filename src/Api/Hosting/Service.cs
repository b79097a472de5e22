using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using RobustScreening.Api.Access;
using RobustScreening.Api.Datasets;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Api.Plots;
using RobustScreening.Api.Reports;
using RobustScreening.Api.Schedules;
using RobustScreening.Api.Screenings;
using RobustScreening.Api.Sets;
using RobustScreening.Api.Uploads;
using RobustScreening.Api.Web;
using RobustScreening.Domain.Access;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Jobs;
using Serilog;
using Serilog.Events;

namespace RobustScreening.Api.Hosting;

/// <param name="OwnKey">The key of a command that runs the service for itself.</param>
/// <param name="IsQuiet">Logs only errors, where something else has the output that matters.</param>
internal sealed record ServiceOptions(
    string ConnectionString,
    int Workers,
    string? Urls = null,
    ApiKey? OwnKey = null,
    bool IsQuiet = false
)
{
    /// <summary>Settings as <c>Name=value</c>, which go before those of the environment.</summary>
    public string[] Settings { get; init; } = [];

    /// <summary>For a server that will run for long: it starts about two seconds later, and its first job is that much quicker.</summary>
    public bool Rehearses { get; init; }

    /// <summary>For a command that only uploads, screens and downloads. Compiling the other routes would take it a second.</summary>
    public bool OnlyScreens { get; init; }
}

/// <summary>The web application: what it is made of, and every route.</summary>
internal static class Service
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public static async Task<WebApplication> StartAsync(ServiceOptions options, CancellationToken cancellation)
    {
        var app = Build(options);
        try
        {
            app.Services.CheckSettings();
            await app.Services.MigrateAsync(cancellation);
            if (options.Rehearses)
            {
                await Rehearsal.RunAsync(app, screenings: 2, cancellation);

                // The first job's collections would otherwise move all that the start has built, twice.
                GC.Collect();
            }

            await ListenAsync(
                app,
                (options.Urls ?? app.Configuration["urls"] ?? DefaultUrl).Split(
                    ';',
                    StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                ),
                cancellation
            );
            return app;
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    public static WebApplication Build(ServiceOptions options)
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions
            {
                Args = options.Settings,
                ContentRootPath = AppContext.BaseDirectory,
                ApplicationName = typeof(Service).Assembly.GetName().Name,
            }
        );
        builder.AddCore(options.ConnectionString, options.Workers, options.IsQuiet);
        builder.AddAccess(options.OwnKey);
        builder.Services.AddSingleton<IMemoryPoolFactory<byte>, SocketBuffers>();
        builder.Services.AddSingleton<JobWatcher>().AddHostedService(services => services.GetRequiredService<JobWatcher>());
        builder.Services.ConfigureHttpJsonOptions(json => Json.Configure(json.SerializerOptions));
        builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder
            .Services.AddScoped<FeatureViews>()
            .AddScoped<ScreeningPlots>()
            .AddScoped<MarkerPlot>()
            .AddScoped<DatasetPlots>()
            .AddScoped<ReportWriter>();
        builder.Services.AddScoped<SetPlots>().AddScoped<ForestPlot>().AddScoped<FollowUpSections>();
        builder.Services.AddSingleton<OwnRequests>().AddHttpContextAccessor();
        builder.Services.AddApiDocument();
        builder.Services.AddProblems();
        builder.Services.AddHealth();
        if (options.Rehearses)
        {
            builder.Services.AddHostedService<FirstConnection>();
        }

        var app = builder.Build();
        app.Use(app.Services.GetRequiredService<OwnRequests>().Keep);
        app.UseSubPath();
        app.UseUploads();
        app.UseSerilogRequestLogging(log =>
            log.GetLevel = (http, _, _) => http.Request.Path.StartsWithSegments("/health") ? LogEventLevel.Debug : LogEventLevel.Information
        );
        app.UseProblems();
        app.UseWebPage();
        app.UseRouting();
        app.UseAccess();
        app.UseWhen(
            http => http.Request.Path.StartsWithSegments("/v1") && http.GetEndpoint() is RouteEndpoint,
            api => api.Use(AccessSetup.RefuseAnotherWorkspaceAsync).Use(QueryOptions.RefuseUnknownAsync)
        );
        if (options.OnlyScreens)
        {
            MapScreening(app);
        }
        else
        {
            MapAll(app);
        }

        CompiledRoutes.TakeOver(app);
        app.UseEndpoints(_ => { });
        return app;
    }

    private static void MapAll(WebApplication app)
    {
        app.MapHealth();
        app.MapSignIn();
        app.MapApiDocument();
        app.MapDashboard();
        var v1 = app.MapGroup("/v1").RequireWorkspace();
        v1.MapMethods();
        v1.MapWorkspace();
        v1.MapUploads();
        v1.MapDatasets();
        v1.MapSets();
        v1.MapJobKinds();
        v1.MapResults();
        v1.MapPlots();
        v1.MapReports();
        v1.MapSchedules();
    }

    private static void MapScreening(WebApplication app)
    {
        var v1 = app.MapGroup("/v1").RequireWorkspace();
        v1.MapDatasets();
        ScreeningKind.Map(v1);
        v1.MapResults();
    }

    private static async Task ListenAsync(WebApplication app, string[] urls, CancellationToken cancellation)
    {
        var open = app.Services.GetRequiredService<OpenMode>();
        try
        {
            await open.CheckAddressesAsync(urls, cancellation);
            Array.ForEach(urls, app.Urls.Add);
            await app.StartAsync(cancellation);
        }
        catch (Exception fault)
            when (fault is FormatException or ArgumentException or InvalidOperationException or IOException or SocketException)
        {
            throw new StartupException(
                $"Cannot listen on {string.Join(';', urls)}: {fault.Message} Give --urls another address, such as {DefaultUrl}."
            );
        }

        // Kestrel's own settings can override the URLs.
        await open.CheckAddressesAsync(app.Urls, cancellation);
    }
}
