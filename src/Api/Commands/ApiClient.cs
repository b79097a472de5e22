using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using RobustScreening.Api.Datasets;
using RobustScreening.Api.Http;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Commands;

/// <summary>The public API, as the commands use it. Calls that are safe to repeat outlast a short outage.</summary>
internal sealed class ApiClient(Uri server, string? key) : IDisposable
{
    private const int Tries = 30;

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = !server.IsLoopback })
    {
        BaseAddress = server.AbsolutePath.EndsWith('/') ? server : new Uri($"{server}/"),
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key) },
    };

    public async Task<DatasetView> UploadAsync(HttpContent body, QueryString options, CancellationToken cancellation) =>
        await ReadAsync<DatasetView>(await CheckAsync(await http.PostAsync($"v1/datasets{options}", body, cancellation)), cancellation);

    /// <summary>Submits and waits. If the wait is interrupted, the screening is canceled.</summary>
    public async Task<ScreeningView> ScreenAsync(ScreeningRequest request, Action<double> report, CancellationToken cancellation)
    {
        var once = Guid.NewGuid().ToString();
        var screening = await ReadAsync<ScreeningView>(
            await SendAsync(
                () =>
                    new(HttpMethod.Post, "v1/screenings")
                    {
                        Content = JsonContent.Create(request, options: Json.Options),
                        Headers = { { "Idempotency-Key", once } },
                    },
                cancellation
            ),
            cancellation
        );
        try
        {
            while (screening.FinishedAt is null)
            {
                screening = await ReadAsync<ScreeningView>(
                    await GetAsync($"v1/screenings/{screening.Id}?wait=0.5", cancellation),
                    cancellation
                );
                report(screening.Progress);
            }
        }
        catch (OperationCanceledException)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            await http.PostAsync($"v1/screenings/{screening.Id}/cancel", null, patience.Token);
            throw;
        }

        return screening.Status == JobStatus.Succeeded
            ? screening
            : throw new CommandException(
                ExitCodes.Failed,
                $"The screening {screening.Id} ended as {Json.Name(screening.Status)}. {screening.Error}"
            );
    }

    public async Task<IReadOnlyList<ResultRow>> TopAsync(Guid screeningId, int count, CancellationToken cancellation) =>
        (
            await ReadAsync<Page<ResultRow>>(
                await GetAsync($"v1/screenings/{screeningId}/results?limit={count}", cancellation),
                cancellation
            )
        ).Items;

    public Task<HttpResponseMessage> GetAsync(string path, CancellationToken cancellation) =>
        SendAsync(() => new(HttpMethod.Get, path), cancellation);

    public Task DeleteDatasetAsync(Guid id, CancellationToken cancellation) =>
        SendAsync(() => new(HttpMethod.Delete, $"v1/datasets/{id}?cascade=true"), cancellation);

    public void Dispose() => http.Dispose();

    private static async Task<T> ReadAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
    {
        using (response)
        {
            try
            {
                return (await response.Content.ReadFromJsonAsync<T>(Json.Options, cancellation))!;
            }
            catch (JsonException)
            {
                throw new CommandException(
                    ExitCodes.Unavailable,
                    $"{response.RequestMessage?.RequestUri} did not answer as robust-screening does. Check --server."
                );
            }
        }
    }

    private static async Task<HttpResponseMessage> CheckAsync(HttpResponseMessage response)
    {
        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        var problem =
            response.Content.Headers.ContentType?.MediaType == Problems.ContentType
                ? await ReadAsync<ProblemDetails>(response, CancellationToken.None)
                : null;
        var isPassing = response.StatusCode is >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests;
        throw new CommandException(
            isPassing || problem is null ? ExitCodes.Unavailable : ExitCodes.Refused,
            problem?.Detail ?? $"The server answered {(int)response.StatusCode} {response.ReasonPhrase}."
        );
    }

    private async Task<HttpResponseMessage> SendAsync(Func<HttpRequestMessage> request, CancellationToken cancellation)
    {
        for (var tries = 1; ; tries++, await Task.Delay(TimeSpan.FromSeconds(2), cancellation))
        {
            try
            {
                var response = await http.SendAsync(request(), HttpCompletionOption.ResponseHeadersRead, cancellation);
                if (
                    tries == Tries
                    || response.StatusCode
                        is not (HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests or HttpStatusCode.BadGateway)
                )
                {
                    return await CheckAsync(response);
                }

                response.Dispose();
            }
            catch (HttpRequestException) when (tries < Tries)
            {
                // The service may be restarting.
            }
        }
    }
}
