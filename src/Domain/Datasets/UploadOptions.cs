namespace RobustScreening.Domain.Datasets;

/// <summary>What a cell such as &lt;0.5 is read as.</summary>
internal enum BoundRule
{
    Limit,
    Missing,
}

internal enum LabelRule
{
    Exact,
    Merge,
}

/// <summary>What a call with one allele counts as.</summary>
internal enum HaploidRule
{
    Twice,
    Once,
}

/// <summary>What becomes of a call that rests on no reads.</summary>
internal enum NoReadsRule
{
    Missing,
    Keep,
}

/// <summary>What becomes of a sheet's rows that share an ID.</summary>
internal enum RepeatRule
{
    Merge,
}

/// <summary>How the IDs of a table and its sheet may differ.</summary>
internal enum IdMatch
{
    LetterCase,
    Spaces,
    Zeros,
    Decimals,
    RNames,
    FileNames,
    Punctuation,
    Start,
    End,
    Within,
}

/// <summary>How the features that share an annotation become one.</summary>
internal enum CollapseRule
{
    Sum,
    Mean,
}

/// <summary>What a client may say of a file, where its bytes leave room for doubt.</summary>
internal sealed record UploadOptions
{
    public Layout? Layout { get; init; }

    public string? IdColumn { get; init; }

    public string? SamplesIdColumn { get; init; }

    public IReadOnlyList<string> Missing { get; init; } = [];

    public IReadOnlyList<string> Text { get; init; } = [];

    public char? Delimiter { get; init; }

    public char? Decimal { get; init; }

    public string? Sheet { get; init; }

    public string? Layer { get; init; }

    public IReadOnlyList<string> MatrixMissing { get; init; } = [];

    /// <summary>Each a variable's name, a colon and a value.</summary>
    public IReadOnlyList<string> MissingIn { get; init; } = [];

    public IReadOnlyList<string> NotMissing { get; init; } = [];

    public IReadOnlyList<string> Lowest { get; init; } = [];

    public BoundRule? Bounds { get; init; }

    public IReadOnlyList<string> Unit { get; init; } = [];

    public LabelRule? Labels { get; init; }

    public IdMatch? MatchIds { get; init; }

    public string? Encoding { get; init; }

    public IReadOnlyList<string> Skip { get; init; } = [];

    public IReadOnlyList<string> Keep { get; init; } = [];

    public string? FeatureColumn { get; init; }

    public string? ValueColumn { get; init; }

    public string? JoinOn { get; init; }

    public RepeatRule? Repeats { get; init; }

    public HaploidRule? Haploid { get; init; }

    public NoReadsRule? NoReads { get; init; }

    public string? CollapseBy { get; init; }

    public CollapseRule? Collapse { get; init; }

    /// <summary>Those that a sheet shares with its table.</summary>
    public UploadOptions ForSheet() =>
        new()
        {
            Missing = Missing,
            Text = Text,
            MissingIn = MissingIn,
            NotMissing = NotMissing,
            Lowest = Lowest,
            Bounds = Bounds,
            Unit = Unit,
            Encoding = Encoding,
            Delimiter = SamplesDelimiter,
            Decimal = SamplesDecimal,
        };

    public char? SamplesDelimiter { get; init; }

    public char? SamplesDecimal { get; init; }
}
