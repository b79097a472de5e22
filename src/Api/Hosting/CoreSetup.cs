using System.Globalization;
using Microsoft.Extensions.Options;
using Npgsql;
using OpenTelemetry;
using OpenTelemetry.Resources;
using RobustScreening.Api.Access;
using RobustScreening.Api.Jobs;
using RobustScreening.Domain;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Callbacks;
using RobustScreening.Infrastructure.Database;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace RobustScreening.Api.Hosting;

/// <summary>What every process has, with or without the API: storage, workers, logs and telemetry.</summary>
internal static class CoreSetup
{
    /// <param name="isQuiet">For commands whose own output is what matters.</param>
    public static void AddCore(this IHostApplicationBuilder builder, string connectionString, int workers, bool isQuiet)
    {
        builder.Services.AddStorage(connectionString, workers, hasJanitor: true);
        builder
            .Services.AddOptions<Limits>()
            .BindConfiguration("Limits", binding => binding.ErrorOnUnknownConfiguration = true)
            .ValidateDataAnnotations();
        builder.Services.AddScreening(workers);
        builder.Services.AddJobKinds();
        builder.Services.Configure<HostOptions>(host =>
        {
            host.ServicesStopConcurrently = true;
            host.ShutdownTimeout = TimeSpan.FromSeconds(20);
        });
        builder.Services.AddSerilog(log => ConfigureLog(log, builder.Configuration, isQuiet));
        if (builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 })
        {
            builder
                .Services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService(builder.Configuration["OTEL_SERVICE_NAME"] ?? "robust-screening"))
                .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime"))
                .WithTracing(traces => traces.AddSource(Telemetry.Name, "Microsoft.AspNetCore"))
                .UseOtlpExporter();
        }
    }

    public static async Task MigrateAsync(this IServiceProvider services, CancellationToken cancellation)
    {
        await using var scope = services.CreateAsyncScope();
        await Schema.MigrateAsync(
            services.GetRequiredService<NpgsqlDataSource>(),
            scope.ServiceProvider.GetRequiredService<AppDbContext>,
            target: null,
            cancellation
        );
    }

    public static void CheckSettings(this IServiceProvider services)
    {
        try
        {
            services.GetRequiredService<Limits>();
            services.GetRequiredService<CallbackOrigins>();
        }
        catch (Exception fault) when (fault is InvalidOperationException or OptionsValidationException)
        {
            throw new StartupException($"A setting under Limits is wrong. {fault.Message}");
        }
    }

    private static void ConfigureLog(LoggerConfiguration log, IConfiguration configuration, bool isQuiet)
    {
        // Faults in the database are logged once, by whoever handles them.
        log.MinimumLevel.Is(isQuiet ? LogEventLevel.Error : LogEventLevel.Information)
            .MinimumLevel.Override("Microsoft", isQuiet ? LogEventLevel.Error : LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.Hosting.Lifetime", isQuiet ? LogEventLevel.Error : LogEventLevel.Information)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting.Internal.Host", LogEventLevel.Fatal)
            .MinimumLevel.Override("Microsoft.AspNetCore.DataProtection", LogEventLevel.Error)
            .MinimumLevel.Override("Microsoft.Extensions.Diagnostics.HealthChecks", LogEventLevel.Fatal)
            .MinimumLevel.Override("RobustScreening.Api.Access", LogEventLevel.Error)
            .MinimumLevel.Override(typeof(TokenEvents).FullName!, LogEventLevel.Warning)
            .MinimumLevel.Override("Microsoft.EntityFrameworkCore", LogEventLevel.Fatal)
            .MinimumLevel.Override("Hangfire", isQuiet ? LogEventLevel.Error : LogEventLevel.Warning)
            .Enrich.FromLogContext()
            .Filter.ByExcluding(line => line.Properties.ContainsKey(Rehearsal.Name));
        var toErrorFrom = isQuiet ? LogEventLevel.Verbose : (LogEventLevel?)null;
        if ((configuration["Logs:Format"] ?? (Console.IsOutputRedirected ? "json" : "text")) == "json")
        {
            log.WriteTo.Console(new RenderedCompactJsonFormatter(), standardErrorFromLevel: toErrorFrom);
        }
        else
        {
            log.WriteTo.Console(
                outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message:lj} {ScreeningId}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: toErrorFrom
            );
        }
    }
}
