using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using System.Text.Json.Nodes;
using RobustScreening.Api.Datasets;
using RobustScreening.Api.Http;
using RobustScreening.Api.Screenings;
using RobustScreening.Api.Sets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Commands;

/// <summary>The fields of a result that the commands print.</summary>
internal sealed record TopResult(
    int Rank,
    int Index,
    string Feature,
    double? Utility,
    double? Spearman,
    double? PValue,
    double? QValue,
    double? Effect,
    string? Label
);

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

    public Uri Server { get; } = server;

    public string? Key { get; } = key;

    public async Task<DatasetView> UploadAsync(HttpContent body, QueryString options, CancellationToken cancellation) =>
        await ReadAsync<DatasetView>(await CheckAsync(await http.PostAsync($"v1/datasets{options}", body, cancellation)), cancellation);

    public async Task<SetCollectionView> UploadSetsAsync(string path, CancellationToken cancellation)
    {
        using var form = new MultipartFormDataContent
        {
            { new FileContent(path, _ => { }), Upload.TablePart, Path.GetFileName(path).Replace('"', '\'') },
        };
        return await ReadAsync<SetCollectionView>(await CheckAsync(await http.PostAsync("v1/sets", form, cancellation)), cancellation);
    }

    /// <summary>Makes a dataset of resumable uploads, which the options name.</summary>
    public async Task<DatasetView> AssembleAsync(QueryString options, CancellationToken cancellation)
    {
        var once = Guid.NewGuid().ToString();
        return await ReadAsync<DatasetView>(
            await SendAsync(
                () => new(HttpMethod.Post, $"v1/datasets{options}") { Headers = { { "Idempotency-Key", once } } },
                cancellation
            ),
            cancellation
        );
    }

    /// <summary>Submits a job, and waits. If the wait is interrupted, the job is canceled.</summary>
    /// <param name="route">Where it is submitted. Its last part is the kind's own route.</param>
    public async Task<JsonObject> RunAsync(string route, object request, Action<double> report, CancellationToken cancellation)
    {
        var once = Guid.NewGuid().ToString();
        HttpRequestMessage Submission() =>
            new(HttpMethod.Post, $"v1/{route}")
            {
                Content = JsonContent.Create(request, options: Json.Options),
                Headers = { { "Idempotency-Key", once } },
            };

        var job = await ReadAsync<JsonObject>(await SendAsync(Submission, cancellation), cancellation);
        var resource = route.Split('/')[^1];
        var path = $"v1/{resource}/{job["id"]}";
        try
        {
            while (job["finishedAt"] is null)
            {
                job = await GetAsync<JsonObject>($"{path}?wait=0.5", cancellation);
                report((double)job["progress"]!);
            }
        }
        catch (OperationCanceledException)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            await http.PostAsync($"{path}/cancel", null, patience.Token);
            throw;
        }

        return (string?)job["status"] == Json.Name(JobStatus.Succeeded)
            ? job
            : throw new CommandException(
                ExitCodes.Failed,
                $"The {(resource == "batches" ? "batch" : resource[..^1])} {job["id"]} ended as {job["status"]}. {job["error"]}"
            );
    }

    public async Task<ScreeningView> ScreenAsync(ScreeningRequest request, Action<double> report, CancellationToken cancellation) =>
        (await RunAsync("screenings", request, report, cancellation)).Deserialize<ScreeningView>(Json.Options)!;

    public async Task<IReadOnlyList<TopResult>> TopAsync(Guid screeningId, int count, CancellationToken cancellation) =>
        (await GetAsync<Page<TopResult>>($"v1/screenings/{screeningId}/results?limit={count}", cancellation)).Items;

    public async Task<T> GetAsync<T>(string path, CancellationToken cancellation) =>
        await ReadAsync<T>(await GetAsync(path, cancellation), cancellation);

    public Task<HttpResponseMessage> GetAsync(string path, CancellationToken cancellation) =>
        SendAsync(() => new(HttpMethod.Get, path), cancellation);

    public Task DeleteAsync(string resource, Guid id) =>
        SendAsync(() => new(HttpMethod.Delete, $"v1/{resource}/{id}?cascade=true"), CancellationToken.None);

    public async Task SaveAsync(string route, string path, CancellationToken cancellation)
    {
        using var download = await GetAsync(route, cancellation);
        await WholeFile.WriteAsync(path, File.Create, file => download.Content.CopyToAsync(file, cancellation));
    }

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
                ? await ReadAsync<Problem>(response, CancellationToken.None)
                : null;
        var isPassing = response.StatusCode is >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests;
        throw new CommandException(
            isPassing || problem is null ? ExitCodes.Unavailable : ExitCodes.Refused,
            problem is not null
                ? problem.Detail
                    + Terminal.Remedies(
                        problem.Remedies,
                        areFlags: response.RequestMessage?.RequestUri?.AbsolutePath.Split('/')[^1] is "enrichments" or "combinations"
                    )
                : $"The server answered {(int)response.StatusCode} {response.ReasonPhrase}."
        );
    }

    /// <param name="expected">A failure that the caller deals with.</param>
    public async Task<HttpResponseMessage> SendAsync(
        Func<HttpRequestMessage> request,
        CancellationToken cancellation,
        HttpStatusCode? expected = null
    )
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
                    return response.StatusCode == expected ? response : await CheckAsync(response);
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
