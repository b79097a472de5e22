namespace RobustScreening.Engine.Data;

/// <summary>Consecutive features of a dataset. However it is stored, it gives a dense view.</summary>
internal abstract class FeatureBlock
{
    /// <summary>Whether <see cref="ReadNonZeros"/> can be used.</summary>
    public virtual bool IsSparse => false;

    /// <param name="index">The feature's position in the dataset.</param>
    /// <param name="values">One for each sample.</param>
    public abstract void Read(int index, Span<double> values);

    /// <summary>The feature at two bits a call, as <see cref="GenotypeCodec"/> has it; empty for a block of any other form.</summary>
    public virtual ReadOnlySpan<byte> CallsOf(int index) => [];

    /// <summary>The samples whose value is not 0, in ascending order, and their values. Returns their count.</summary>
    public virtual int ReadNonZeros(int index, Span<int> samples, Span<double> values) => throw new NotSupportedException();
}

/// <summary>Where one thread gets its features from.</summary>
internal interface IFeatureSource : IDisposable
{
    /// <summary>The block that holds the feature. It is good until the next is asked for.</summary>
    FeatureBlock BlockOf(int index);

    /// <summary>What a message calls the feature.</summary>
    string Describe(int index);
}
