namespace RobustScreening.Support;

internal sealed record Reply(HttpStatusCode Status, HttpResponseMessage Message, byte[] Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes)!;

    public Reply Checked => Message.IsSuccessStatusCode ? this : throw new HttpRequestException($"{(int)Status}: {Text}", null, Status);
}

/// <summary>The API as an outside program sees it: plain HTTP and untyped JSON.</summary>
internal sealed record Client(Uri Address, string? Key = null)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromMinutes(30) };

    /// <summary>Sees every reply that is read whole.</summary>
    public static Action<Reply>? OnReply { get; set; }

    public async Task<Reply> SendAsync(string method, string path, object? body = null, params (string Name, string Value)[] headers)
    {
        var response = await OpenAsync(method, path, body, headers);
        var reply = new Reply(response.StatusCode, response, await response.Content.ReadAsByteArrayAsync());
        OnReply?.Invoke(reply);
        return reply;
    }

    /// <summary>Returns with the headers, before the body has come.</summary>
    public Task<HttpResponseMessage> OpenAsync(
        string method,
        string path,
        object? body = null,
        params (string Name, string Value)[] headers
    )
    {
        var request = new HttpRequestMessage(new HttpMethod(method), new Uri(Address, path))
        {
            Content = body switch
            {
                null => null,
                HttpContent content => content,
                byte[] bytes => new ByteArrayContent(bytes),
                Stream stream => new StreamContent(stream, 1 << 20),
                _ => new StringContent(body.ToString()!, Encoding.UTF8, "application/json"),
            },
        };
        foreach (var (name, value) in Key is null ? headers : [.. headers, ("Authorization", $"Bearer {Key}")])
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public async Task<JsonNode> GetAsync(string path) => (await SendAsync("GET", path)).Checked.Json;

    public async Task<JsonNode> PostAsync(string path, object? body = null) => (await SendAsync("POST", path, body)).Checked.Json;

    public async Task<string> UploadAsync(object table, string query = "") => (await PostAsync($"/v1/datasets?{query}", table)).Text("id");

    public static MultipartFormDataContent Form(byte[] table, byte[] sheet) =>
        new() { { new ByteArrayContent(sheet), "samples", "sheet" }, { new ByteArrayContent(table), "file", "table" } };

    /// <summary>Upload options, each a string, a list of strings or null.</summary>
    public static string Query(JsonNode? options) =>
        string.Join(
            '&',
            from option in options?.AsObject() ?? []
            from value in option.Value is JsonArray list ? list.ToArray() : [option.Value]
            where value is not null
            select $"{option.Key}={Uri.EscapeDataString($"{value}")}"
        );

    public static MultipartFormDataContent Form(IEnumerable<(string Part, string Path)> files)
    {
        var form = new MultipartFormDataContent();
        foreach (var (part, path) in files)
        {
            form.Add(new StreamContent(File.OpenRead(path), 1 << 20), part, Path.GetFileName(path));
        }

        return form;
    }

    public static JsonNode Request(string datasetId, string fields)
    {
        var request = JsonNode.Parse(fields)!;
        request["datasetId"] = datasetId;
        return request;
    }

    public async Task<string> SubmitAsync(string datasetId, string fields) =>
        (await PostAsync("/v1/screenings", Request(datasetId, fields))).Text("id");

    public async Task<JsonNode> WaitAsync(string id, string resource = "screenings")
    {
        JsonNode job = null!;
        await Eventually.HoldsAsync(async () =>
            (job = await GetAsync($"/v1/{resource}/{id}?wait=60")).Text("status") is not ("queued" or "running")
        );
        return job;
    }

    public Task<JsonNode> ScreenAsync(string datasetId, string fields) => RunAsync("screenings", Request(datasetId, fields));

    public Task<JsonNode> BatchAsync(string datasetId, string fields) => RunAsync("batches", Request(datasetId, fields));

    /// <summary>Submits a job of any kind to a route under /v1, and returns it once it has succeeded.</summary>
    public async Task<JsonNode> RunAsync(string route, object request)
    {
        var job = await WaitAsync((await PostAsync($"/v1/{route}", request)).Text("id"), route.Split('/')[^1]);
        return job.Text("status") == "succeeded" ? job : throw new InvalidOperationException(job.ToJsonString());
    }

    public async Task<List<JsonNode>> RowsAsync(string route, object request) =>
        await ListAsync($"/v1/{route.Split('/')[^1]}/{(await RunAsync(route, request))["id"]}/results?limit=10000");

    public async Task<string> CsvAsync(string screeningId) =>
        (await SendAsync("GET", $"/v1/screenings/{screeningId}/results.csv")).Checked.Text;

    /// <summary>The items of every page. The path must have a query already.</summary>
    public async Task<List<JsonNode>> ListAsync(string path)
    {
        var items = new List<JsonNode>();
        string? cursor = "";
        while (cursor is not null)
        {
            var page = await GetAsync(cursor == "" ? path : $"{path}&cursor={cursor}");
            items.AddRange(page.List("items"));
            cursor = (string?)page["next"];
        }

        return items;
    }

    public Task<List<JsonNode>> ResultsAsync(JsonNode screening) => ListAsync($"/v1/screenings/{screening["id"]}/results?limit=10000");
}

internal static class JsonFields
{
    public static string Text(this JsonNode node, string field) => node[field]!.GetValue<string>();

    public static double Number(this JsonNode node, string field) => node[field]!.GetValue<double>();

    public static List<JsonNode> List(this JsonNode node, string field) => [.. node[field]!.AsArray().Select(item => item!)];
}
