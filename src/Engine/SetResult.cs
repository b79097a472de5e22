namespace RobustScreening.Engine;

/// <summary>Which way a set's members move.</summary>
public enum SetDirection : byte
{
    /// <summary>They rank above the other features.</summary>
    Up,

    /// <summary>They rank below them.</summary>
    Down,
}

/// <summary>One tested set of features.</summary>
public sealed record SetResult
{
    /// <summary>Its position among the sets that were given, from 0.</summary>
    public int Index { get; init; }

    /// <summary>Its members among the scored features.</summary>
    public int Size { get; init; }

    /// <summary>Which way they move.</summary>
    public SetDirection Direction { get; init; }

    /// <summary>The chance that a member ranks above another feature.</summary>
    public double Auc { get; init; }

    /// <summary>Whether its members stand out among the features.</summary>
    public double FeaturePValue { get; init; }

    /// <summary>Whether its score differs among the samples; null where that is constant.</summary>
    public double? SamplePValue { get; init; }

    /// <summary>The larger of the two, or 1 where their directions differ.</summary>
    public double PValue { get; init; }

    /// <summary>The Benjamini–Hochberg adjustment over the tested sets.</summary>
    public double QValue { get; init; }

    /// <summary>Whether that is within the false discovery rate.</summary>
    public bool Selected { get; init; }

    /// <summary>A better selected set that holds over half of its members.</summary>
    public int? SameAs { get; init; }

    /// <summary>Up to 20 members, the furthest in its direction first, by their positions in the input.</summary>
    public IReadOnlyList<int> Leading { get; init; } = [];
}
