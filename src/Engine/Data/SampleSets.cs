namespace RobustScreening.Engine.Data;

/// <summary>
/// Sets of samples that share their subject, exposures, event and response as it was uploaded. The classes of a batch have
/// the same sets, so a feature is summed once for them all, and in just the order that it is for each alone.
/// </summary>
/// <param name="SetOf">Each sample's set, numbered by first appearance.</param>
internal sealed record SampleSets(int[] SetOf, int[] FirstSamples, int[] Sizes)
{
    public int Count => Sizes.Length;

    /// <param name="codes">Each sample's set.</param>
    public static SampleSets Of(int[] codes, int count)
    {
        var sets = new SampleSets(codes, new int[count], new int[count]);
        for (var sample = codes.Length - 1; sample >= 0; sample--)
        {
            sets.FirstSamples[codes[sample]] = sample;
            sets.Sizes[codes[sample]]++;
        }

        return sets;
    }
}
