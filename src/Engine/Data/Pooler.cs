using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Data;

/// <summary>Which pool each of some samples is summed into.</summary>
internal sealed record Membership(int[] Samples, int[] Pools, int Count);

/// <summary>
/// The pools of several runs, numbered one run after another. Runs that share no sample, as those of cell
/// types, lie in one layer, so a cell is looked up once for them all.
/// </summary>
internal sealed class PoolMap
{
    public PoolMap(IReadOnlyList<Membership> runs, int samples)
    {
        Samples = samples;
        Starts = new int[runs.Count + 1];
        Sizes = new int[runs.Sum(run => run.Count)];
        foreach (var (place, run) in runs.Index())
        {
            Starts[place + 1] = Starts[place] + run.Count;
            var layer = Layers.Find(known => Array.TrueForAll(run.Samples, sample => known[sample] == Sizes.Length)) ?? AddLayer();
            foreach (var (sample, pool) in run.Samples.Zip(run.Pools))
            {
                layer[sample] = Starts[place] + pool;
                Sizes[layer[sample]]++;
            }
        }
    }

    public int Samples { get; }

    /// <summary>Each run's first pool, and then the count of all.</summary>
    public int[] Starts { get; }

    public int[] Sizes { get; }

    /// <summary>Each sample's pool; one past the last for a sample that is in none.</summary>
    public List<int[]> Layers { get; } = [];

    private int[] AddLayer()
    {
        Layers.Add(new int[Samples]);
        Array.Fill(Layers[^1], Sizes.Length);
        return Layers[^1];
    }
}

/// <summary>
/// Sums features into pools. Gaps and ±Inf are left out, and a pool that has nothing else has a gap. An
/// instance serves one thread.
/// </summary>
internal sealed class Pooler(PoolMap map)
{
    private readonly double[] values = new double[map.Samples];
    private readonly int[] samples = Sequence.Range(0, map.Samples);
    private readonly double[] sums = new double[map.Sizes.Length + 1];
    private readonly int[] gaps = new int[map.Sizes.Length + 1];
    private int[]? nonZeros;

    /// <returns>Good until the next feature.</returns>
    public ReadOnlySpan<double> Sum(FeatureBlock block, int index)
    {
        ReadOnlySpan<int> places = samples;
        if (block.IsSparse)
        {
            nonZeros ??= new int[map.Samples];
            places = nonZeros.AsSpan(0, block.ReadNonZeros(index, nonZeros, values));
        }
        else
        {
            block.Read(index, values);
        }

        Array.Clear(sums);
        Array.Clear(gaps);
        foreach (var layer in map.Layers)
        {
            Add(layer, places);
        }

        for (var pool = 0; pool < map.Sizes.Length; pool++)
        {
            sums[pool] = gaps[pool] == map.Sizes[pool] ? double.NaN : sums[pool];
        }

        return sums.AsSpan(..^1);
    }

    /// <summary>A packed block of the features' sums for each run.</summary>
    public byte[][] Pack(IFeatureSource source, int first, int count, CancellationToken cancellation)
    {
        Range[] runs = [.. map.Starts.Zip(map.Starts[1..], (start, end) => start..end)];
        var cells = Array.ConvertAll(runs, run => new double[count * (run.End.Value - run.Start.Value)]);
        for (var k = 0; k < count; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var all = Sum(source.BlockOf(first + k), first + k);
            for (var run = 0; run < runs.Length; run++)
            {
                all[runs[run]].CopyTo(cells[run].AsSpan(k * all[runs[run]].Length));
            }
        }

        return Array.ConvertAll(cells, own =>
        {
            var block = new byte[CellCodec.MostBytes(own.Length)];
            return block[..CellCodec.Encode(own, block)];
        });
    }

    [MethodImpl(Lanes.Hot)]
    private void Add(int[] layer, ReadOnlySpan<int> places)
    {
        var cells = values.AsSpan(0, places.Length);
        for (var k = 0; k < cells.Length; k++)
        {
            if (double.IsFinite(cells[k]))
            {
                sums[layer[places[k]]] += cells[k];
            }
            else
            {
                gaps[layer[places[k]]]++;
            }
        }
    }
}
