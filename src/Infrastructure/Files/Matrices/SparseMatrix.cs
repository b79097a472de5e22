using System.Numerics;
using System.Runtime.InteropServices;
using RobustScreening.Engine.Data;
using RobustScreening.Infrastructure.Files.Samples;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>
/// Takes a matrix's non-zeros in any order, and gives them back feature by feature. They wait on disk, in buckets of
/// neighbouring features, so the memory that this takes does not grow with their number.
/// </summary>
internal sealed class SparseMatrix
{
    private const int MostBuckets = 256;
    private const int PageLength = 4096;
    private const int MostInMemory = 1 << 22;
    private const int UsualNonZerosInABlock = 1 << 18;

    private readonly int samples;
    private readonly int bucketBits;
    private readonly ReadContext context;
    private readonly TempFile file;
    private readonly int[] counts;
    private readonly Bucket[] buckets;
    private long total;

    public SparseMatrix(int samples, int features, ReadContext context)
    {
        this.samples = samples;
        this.context = context;
        file = context.Own(new TempFile());
        counts = new int[features];
        bucketBits = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)((features + MostBuckets - 1) / MostBuckets)));
        buckets = [.. Enumerable.Range(0, ((features - 1) >> bucketBits) + 1).Select(_ => new Bucket())];
    }

    private readonly record struct Cell(int Feature, int Sample, double Value);

    public bool HasNegatives { get; private set; }

    /// <summary>A cell that is given twice has the sum, as in SciPy and Matrix Market.</summary>
    public void Add(long feature, long sample, double value)
    {
        if ((ulong)feature >= (ulong)counts.Length || (ulong)sample >= (ulong)samples)
        {
            throw FileRefusals.Inconsistent("matrix", $"it has a value outside its {samples:N0} samples and {counts.Length:N0} features");
        }

        if (value == 0)
        {
            return;
        }

        HasNegatives |= value < 0;
        counts[feature]++;
        var bucket = buckets[feature >> bucketBits];
        bucket.Last.Add(new Cell((int)feature, (int)sample, value));
        if (bucket.Last.Count == PageLength)
        {
            Spill(bucket);
        }
    }

    public IEnumerable<EncodedBlock> Blocks()
    {
        var blocks = new BlockBuilder(samples);
        int[] places = [];
        double[] values = [];
        for (int first = 0, end; first < counts.Length; first = end)
        {
            var starts = Group(first);
            end = first + starts.Count - 1;
            if (places.Length < starts[^1])
            {
                places = new int[starts[^1]];
                values = new double[starts[^1]];
            }
            Gather(first, [.. starts[..^1]], places, values);
            for (var k = 0; k < end - first; k++)
            {
                blocks.Add(places.AsSpan(starts[k]..starts[k + 1]), values.AsSpan(starts[k]..starts[k + 1]));
                if (
                    blocks.NonZeros >= UsualNonZerosInABlock
                    || blocks.Features == DenseBlocks.MostFeatures
                    || first + k == counts.Length - 1
                )
                {
                    yield return blocks.Encode();
                }
            }
        }
    }

    private void Spill(Bucket bucket)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        total += PageLength;
        if (total * sizeof(float) > context.Limits.FileBytes)
        {
            throw FileRefusals.TooManyBytes(context.Limits);
        }

        bucket.Pages.Add(file.Length);
        file.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(bucket.Last)));
        bucket.Last.Clear();
    }

    /// <summary>Where the cells of the next features of one bucket will start, for as many as fit in memory.</summary>
    private List<int> Group(int first)
    {
        if (counts[first] > (long)MostInMemory + samples)
        {
            throw FileRefusals.Inconsistent("matrix", "a feature has more values than there are samples");
        }

        List<int> starts = [0, counts[first]];
        for (
            var next = first + 1;
            next < counts.Length && next >> bucketBits == first >> bucketBits && (long)starts[^1] + counts[next] <= MostInMemory;
            next++
        )
        {
            starts.Add(starts[^1] + counts[next]);
        }

        return starts;
    }

    private void Gather(int first, int[] next, int[] places, double[] values)
    {
        void Take(ReadOnlySpan<Cell> cells)
        {
            foreach (var cell in cells)
            {
                if ((uint)(cell.Feature - first) < (uint)next.Length)
                {
                    var at = next[cell.Feature - first]++;
                    places[at] = cell.Sample;
                    values[at] = cell.Value;
                }
            }
        }

        var bucket = buckets[first >> bucketBits];
        var page = new Cell[bucket.Pages.Count > 0 ? PageLength : 0];
        foreach (var offset in bucket.Pages)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            file.Read(offset, MemoryMarshal.AsBytes(page.AsSpan()));
            Take(page);
        }

        Take(CollectionsMarshal.AsSpan(bucket.Last));
    }

    private sealed class Bucket
    {
        public List<long> Pages { get; } = [];

        public List<Cell> Last { get; } = [];
    }
}
