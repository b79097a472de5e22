namespace RobustScreening.Engine.Data;

/// <summary>Another source's features, summed into one run's pools as they are asked for.</summary>
internal sealed class PooledSource(IFeatureSource samples, PoolMap map) : FeatureBlock, IFeatureSource
{
    private readonly Pooler pooler = new(map);

    public FeatureBlock BlockOf(int index) => this;

    public string Describe(int index) => samples.Describe(index);

    public override void Read(int index, Span<double> values) => pooler.Sum(samples.BlockOf(index), index).CopyTo(values);

    public void Dispose() => samples.Dispose();
}
