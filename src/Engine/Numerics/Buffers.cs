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
}
