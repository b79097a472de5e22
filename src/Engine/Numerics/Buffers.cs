using System.Buffers;

namespace RobustScreening.Engine.Numerics;

internal static class Buffers
{
    /// <summary>Grows a buffer to what its work needs. What it held is lost.</summary>
    public static void Grow<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length];
        }
    }

    /// <summary>For one that came from the shared pool, if there is one.</summary>
    public static void GiveBack<T>(ref T[]? buffer)
    {
        if (buffer is not null)
        {
            ArrayPool<T>.Shared.Return(buffer);
            buffer = null;
        }
    }
}
