namespace RobustScreening.Engine.Numerics;

/// <summary>
/// SplitMix64, started from a seed and a draw's number and from nothing else. Any worker can make any draw, and a new
/// version of the runtime cannot change it.
/// </summary>
internal struct DrawSource(long seed, long draw)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong state = Mix(Mix((ulong)seed + Increment) ^ (ulong)draw);

    public ulong Next() => Mix(state += Increment);

    /// <summary>32 random bits as a number from 0 to <paramref name="count"/> − 1. No value's chance is off by more than 2⁻³².</summary>
    public static int Below(int count, uint bits) => (int)(((ulong)bits * (uint)count) >> 32);

    /// <summary>Strictly between 0 and 1.</summary>
    public double NextUniform() => ((Next() >> 12) + 0.5) / (1L << 52);

    public void Shuffle(Span<int> items)
    {
        for (var i = 1; i < items.Length; i++)
        {
            var other = Below(i + 1, (uint)Next());
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
