using System.Net;
using System.Net.Http.Headers;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RobustScreening.Domain;
using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Callbacks;

/// <summary>
/// Sends the callbacks that are due, apart from the workers, so that a slow receiver delays no screening. Taking one puts it
/// off for a while, so that it is sent again if this process dies.
/// </summary>
internal sealed partial class CallbackSender(
    IServiceScopeFactory scopes,
    CallbackOrigins origins,
    TimeProvider time,
    ILogger<CallbackSender> logger
) : BackgroundService
{
    private const int MostAtOnce = 64;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromDays(1);
    private static readonly int[] SecondsBetweenTries = [3, 10, 30, 120, 600, 1_800, 3_600];

    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        }
    )
    {
        Timeout = Patience,
    };

    private sealed record Due(
        Guid Id,
        string Kind,
        string Workspace,
        string Status,
        DateTime FinishedAt,
        string CallbackUrl,
        int CallbackAttempts
    );

    private sealed record Answer(CallbackStatus Status, TimeSpan RetryAfter = default);

    public override void Dispose()
    {
        http.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var sending = new List<Task>();
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500));
        while (!origins.IsEmpty && await timer.WaitForNextTickAsync(stoppingToken))
        {
            sending.RemoveAll(task => task.IsCompleted);
            await GuardAsync(
                async services =>
                {
                    var due = await TakeAsync(services.GetRequiredService<AppDbContext>(), MostAtOnce - sending.Count, stoppingToken);
                    sending.AddRange(due.Select(job => GuardAsync(own => DeliverAsync(own, job, stoppingToken), stoppingToken)));
                },
                stoppingToken
            );
        }
    }

    private static Task<List<Due>> TakeAsync(AppDbContext db, int most, CancellationToken cancellation) =>
        db
            .Database.SqlQuery<Due>(
                $"""
                UPDATE jobs SET callback_due_at = now() + {Lease}, callback_attempts = callback_attempts + 1
                WHERE id = ANY(ARRAY(SELECT id FROM jobs WHERE callback_due_at <= now() ORDER BY callback_due_at LIMIT {most} FOR NO KEY UPDATE SKIP LOCKED))
                RETURNING id, kind, workspace, status, finished_at, callback_url, callback_attempts
                """
            )
            .ToListAsync(cancellation);

    private async Task DeliverAsync(IServiceProvider services, Due job, CancellationToken cancellation)
    {
        var secret = await services.GetRequiredService<WebhookSecrets>().OfAsync(job.Workspace, cancellation);
        var answer = origins.Allows(job.CallbackUrl) ? await TrySendAsync(job, secret, cancellation) : new Answer(CallbackStatus.Pending);
        var isOverdue = answer.Status == CallbackStatus.Pending && time.Now() - job.FinishedAt > GiveUpAfter;
        var status = isOverdue ? CallbackStatus.Failed : answer.Status;
        var usual = SecondsBetweenTries[Math.Min(job.CallbackAttempts, SecondsBetweenTries.Length) - 1];
        var pause = TimeSpan.FromSeconds(Math.Clamp(answer.RetryAfter.TotalSeconds, usual, GiveUpAfter.TotalSeconds));
        await services
            .GetRequiredService<AppDbContext>()
            .Database.ExecuteSqlAsync(
                $"""
                UPDATE jobs SET callback_status = {(int)status}, callback_due_at = CASE WHEN {status
                    == CallbackStatus.Pending} THEN now() + {pause} END
                WHERE id = {job.Id} AND callback_due_at IS NOT NULL
                """,
                cancellation
            );
    }

    private async Task<Answer> TrySendAsync(Due job, string secret, CancellationToken cancellation)
    {
        var status = job.Status.ToLowerInvariant();
        var body = Json.Write(
            new
            {
                type = $"{job.Kind}.{status}",
                timestamp = job.FinishedAt,
                data = new { id = job.Id, status },
            }
        );
        var id = $"msg_{job.Id:N}";
        var now = time.GetUtcNow().ToUnixTimeSeconds();
        using var request = new HttpRequestMessage(HttpMethod.Post, job.CallbackUrl)
        {
            Content = new StringContent(body, MediaTypeHeaderValue.Parse("application/json")),
            Headers =
            {
                { "webhook-id", id },
                { "webhook-timestamp", $"{now}" },
                { "webhook-signature", WebhookSecrets.Sign(secret, id, now, body) },
            },
        };
        try
        {
            using var reply = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if (reply.IsSuccessStatusCode)
            {
                return new Answer(CallbackStatus.Delivered);
            }

            LogUndelivered(job.Id, job.CallbackAttempts, $"the receiver answered {(int)reply.StatusCode}");
            var wait = reply.Headers.RetryAfter?.Delta ?? reply.Headers.RetryAfter?.Date - time.GetUtcNow();
            return new Answer(reply.StatusCode == HttpStatusCode.Gone ? CallbackStatus.Failed : CallbackStatus.Pending, wait ?? default);
        }
        catch (Exception fault) when (fault is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            LogUndelivered(job.Id, job.CallbackAttempts, fault.Message);
            return new Answer(CallbackStatus.Pending);
        }
    }

    private async Task GuardAsync(Func<IServiceProvider, Task> step, CancellationToken cancellation)
    {
        try
        {
            await using var scope = scopes.CreateAsyncScope();
            await step(scope.ServiceProvider);
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            LogPutOff(fault.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The callback of {ScreeningId} failed at try {Attempt}: {Cause}")]
    private partial void LogUndelivered(Guid screeningId, int attempt, string cause);

    [LoggerMessage(LogLevel.Warning, "Callbacks are put off: {Cause}")]
    private partial void LogPutOff(string cause);
}
