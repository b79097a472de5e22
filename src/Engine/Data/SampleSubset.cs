namespace RobustScreening.Engine.Data;

/// <summary>Some of an input's samples, in an order of their own.</summary>
internal class SampleSubset
{
    public SampleSubset(int[] rows, int inputSamples)
    {
        Rows = rows;
        Places = new int[inputSamples];
        Array.Fill(Places, -1);
        IsWholeInput = rows.Length == inputSamples;
        for (var position = 0; position < rows.Length; position++)
        {
            Places[rows[position]] = position;
            IsWholeInput &= rows[position] == position;
        }
    }

    /// <summary>For each kept sample, where it is in the input.</summary>
    public int[] Rows { get; }

    /// <summary>For each sample of the input, its position among the kept, or −1.</summary>
    public int[] Places { get; }

    public int Samples => Rows.Length;

    public int InputSamples => Places.Length;

    /// <summary>Whether it has every sample, in the input's order.</summary>
    public bool IsWholeInput { get; }

    public SampleSubset InInputOrder() =>
        IsWholeInput ? this : new(Array.FindAll(Sequence.Range(0, InputSamples), sample => Places[sample] >= 0), InputSamples);

    public double[] Take(double[] column) => Array.ConvertAll(Rows, row => column[row]);
}
