using System.Globalization;
using System.Net;
using System.Text;

namespace RobustScreening.Api.Commands;

/// <summary>Sends a large file by tus, and goes on from where it stands after a broken connection or a restart of the service.</summary>
internal static class ResumableSender
{
    /// <summary>From this size on, sending it again would cost more than the pieces do.</summary>
    public const long LeastBytes = 1 << 26;

    private const int PieceBytes = 1 << 24;

    /// <returns>The upload's ID.</returns>
    public static async Task<string> SendAsync(
        ApiClient client,
        string path,
        string fileName,
        Action<double> report,
        CancellationToken cancellation
    )
    {
        using var file = File.OpenHandle(path);
        var length = RandomAccess.GetLength(file);
        var name = Convert.ToBase64String(Encoding.UTF8.GetBytes(fileName));
        (string, string)[] creation =
        [
            ("Upload-Length", $"{length}"),
            ("Upload-Metadata", $"filename {name}"),
            ("Idempotency-Key", $"{Guid.NewGuid()}"),
        ];
        using var created = await client.SendAsync(() => Request(HttpMethod.Post, "", null, creation), cancellation);
        var id = created.Headers.Location!.OriginalString.Split('/')[^1];

        var piece = new byte[Math.Min(PieceBytes, length)];
        var offset = 0L;
        while (offset < length)
        {
            var count = await RandomAccess.ReadAsync(file, piece, offset, cancellation);
            HttpContent Content() =>
                new ByteArrayContent(piece, 0, count) { Headers = { ContentType = new("application/offset+octet-stream") } };

            // A piece that is sent again may have partly arrived, which the service answers with a conflict.
            using var sent = await client.SendAsync(
                () => Request(HttpMethod.Patch, id, Content(), ("Upload-Offset", $"{offset}")),
                cancellation,
                HttpStatusCode.Conflict
            );
            using var standing = sent.IsSuccessStatusCode
                ? sent
                : await client.SendAsync(() => Request(HttpMethod.Head, id, null), cancellation);
            offset =
                count > 0
                    ? long.Parse(standing.Headers.GetValues("Upload-Offset").First(), CultureInfo.InvariantCulture)
                    : throw new IOException($"{path} shrank while it was sent.");
            report(0.99 * offset / length);
        }

        return id;
    }

    public static Task DeleteAsync(ApiClient client, string id) =>
        client.SendAsync(() => Request(HttpMethod.Delete, id, null), CancellationToken.None, HttpStatusCode.NotFound);

    private static HttpRequestMessage Request(
        HttpMethod method,
        string id,
        HttpContent? content,
        params (string Name, string Value)[] headers
    )
    {
        var request = new HttpRequestMessage(method, $"v1/uploads/{id}") { Content = content, Headers = { { "Tus-Resumable", "1.0.0" } } };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return request;
    }
}
