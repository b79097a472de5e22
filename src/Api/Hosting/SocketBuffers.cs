using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace RobustScreening.Api.Hosting;

/// <summary>Kestrel's own buffers have 4 kB, so an upload of 100 MB would take 25,000 calls of the system. An idle connection holds none.</summary>
internal sealed class SocketBuffers : IMemoryPoolFactory<byte>
{
    private const int Bytes = 1 << 16;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => new Pool();

    private sealed class Pool : MemoryPool<byte>
    {
        public override int MaxBufferSize => Bytes;

        public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => Shared.Rent(Bytes);

        protected override void Dispose(bool disposing) { }
    }
}
