using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;

namespace RobustScreening.Api.Hosting;

/// <summary>The part of the rehearsal that needs a socket: before the server says that it has started, it asks itself whether it is alive.</summary>
internal sealed class FirstConnection(IServer server) : IHostedLifecycleService
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private static readonly byte[] Request =
        "GET /health/live HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: 2\r\n\r\n{}"u8.ToArray();

    public async Task StartedAsync(CancellationToken cancellationToken)
    {
        if (server.Features.Get<IServerAddressesFeature>()!.Addresses.Select(OwnEnd).OfType<IPEndPoint>().FirstOrDefault() is not { } own)
        {
            return;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        patience.CancelAfter(Patience);
        try
        {
            using var client = new TcpClient(own.AddressFamily);
            await client.ConnectAsync(own, patience.Token);
            await client.GetStream().WriteAsync(Request, patience.Token);
            await client.GetStream().CopyToAsync(Stream.Null, patience.Token);
        }
        catch (Exception fault) when (fault is SocketException or IOException or OperationCanceledException)
        {
            // The first request is only slower.
        }
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Null unless the server takes plain HTTP there on loopback.</summary>
    private static IPEndPoint? OwnEnd(string url) =>
        BindingAddress.Parse(url) switch
        {
            { Scheme: "http", Host: "127.0.0.1" or "localhost" or "0.0.0.0", Port: var port } => new(IPAddress.Loopback, port),
            { Scheme: "http", Host: "[::1]" or "[::]", Port: var port } => new(IPAddress.IPv6Loopback, port),
            _ => null,
        };
}
