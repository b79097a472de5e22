using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Regression;

/// <summary>How a method enters a continuous exposure into its design.</summary>
internal enum DesignKind
{
    None,
    Linear,
    Splines,

    /// <summary>As a line, however few values it has.</summary>
    Plain,
}

/// <summary>An additive design: a constant, indicators for each categorical exposure, and a line or spline for each other one.</summary>
internal sealed class Design
{
    /// <summary>An L1 fit keeps a square of this size, and takes about as many steps.</summary>
    public const int MaxColumns = 256;

    private readonly List<Func<double[], IEnumerable<double[]>>> terms = [];

    /// <param name="basisSize">Also the most distinct values with which a numeric exposure counts as categorical.</param>
    public Design(IReadOnlyList<Exposure> exposures, DesignKind kind, int basisSize)
    {
        var columns = 1;
        var categorical = new List<bool>();
        foreach (var exposure in exposures)
        {
            var mayBeCodes = !exposure.IsLinear && kind != DesignKind.Plain;
            categorical.Add(exposure.IsCategorical || (mayBeCodes && !exposure.Values.Distinct().Skip(basisSize).Any()));
            if (categorical[^1])
            {
                double[] levels = [.. exposure.Values.Distinct().Order()];
                terms.Add(values => levels.Skip(1).Select(level => Array.ConvertAll(values, value => value == level ? 1.0 : 0)));
                columns += levels.Length - 1;
            }
            else if (kind == DesignKind.Splines && !exposure.IsLinear)
            {
                var splines = new BSplines(exposure.Values, basisSize);
                terms.Add(values => splines.Evaluate(values).Skip(1));
                columns += splines.Size - 1;
            }
            else
            {
                var centre = VectorMath.Mean(exposure.Values);
                terms.Add(values => [Array.ConvertAll(values, value => value - centre)]);
                columns++;
            }
        }

        IsCategorical = categorical;
        Columns = columns;
        if (columns > MaxColumns)
        {
            throw new ScreeningException(
                $"The exposures make a design of {columns} columns, and {MaxColumns} is the most. Merge levels or leave an exposure out."
            );
        }
    }

    public IReadOnlyList<bool> IsCategorical { get; }

    /// <summary>Redundant ones included.</summary>
    public int Columns { get; }

    /// <summary>The columns at any values of the exposures, given as one array for each.</summary>
    public List<double[]> Evaluate(IReadOnlyList<double[]> exposures) =>
        [
            [.. Enumerable.Repeat(1.0, exposures[0].Length)],
            .. terms.SelectMany((term, j) => term(exposures[j])),
        ];
}
