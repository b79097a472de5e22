namespace RobustScreening.Engine.Vectors;

internal static class Interleaving
{
    /// <summary>Lays the chosen rows of up to a batch of columns side by side. Spare lanes repeat the last column.</summary>
    public static void Gather(ReadOnlySpan<double> columns, int stride, int count, ReadOnlySpan<int> rows, Span<double> cells)
    {
        for (var lane = 0; lane < Lanes.Batch; lane += 4)
        {
            var a = columns.Slice(Math.Min(lane, count - 1) * stride, stride);
            var b = columns.Slice(Math.Min(lane + 1, count - 1) * stride, stride);
            var c = columns.Slice(Math.Min(lane + 2, count - 1) * stride, stride);
            var d = columns.Slice(Math.Min(lane + 3, count - 1) * stride, stride);
            for (var i = 0; i < rows.Length; i++)
            {
                var row = rows[i];
                var four = cells.Slice((i * Lanes.Batch) + lane, 4);
                (four[0], four[1], four[2], four[3]) = (a[row], b[row], c[row], d[row]);
            }
        }
    }
}
