using System.Runtime.CompilerServices;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>
/// One feature's readings: sets of its cells, each with a share, over which its answer is averaged. An instance
/// serves one thread.
/// </summary>
internal sealed class FeatureReadings(ModeratedFit model)
{
    // A larger value's square would overflow the prior of every feature, so it counts as infinite.
    private const double Largest = 1e100;
    private const double Tie = 1e-6;

    private readonly int capacity = model.Units.Count;
    private readonly double[] values = new double[model.Units.Count];
    private readonly int[] counts = new int[model.Units.Count];
    private readonly int[] kept = new int[model.Units.Count];
    private readonly double[] odds = new double[model.Units.Count];
    private readonly double[] nextOdds = new double[model.Units.Count];
    private readonly double[] residuals = new double[model.Units.Count];
    private readonly double[] leverages = new double[model.Units.Count];
    private readonly Reading[] readings = new Reading[model.Units.Count + 1];
    private readonly CellFit fit = new(model.Units.Count);
    private readonly UnitDesign own = model.CreateDesign();
    private readonly WildOdds wild = new(model.Prior?.Degrees ?? 0, model.Units.Count);
    private int count;
    private double mean;

    /// <summary>The samples, and the units, that have a value.</summary>
    public int Observed { get; private set; }

    public int Cells { get; private set; }

    /// <summary>The plain mean of its units, and of their squares.</summary>
    public double Level { get; private set; }

    public double MeanSquare { get; private set; }

    /// <summary>The fit to all of its cells.</summary>
    public Reading Whole { get; private set; }

    public double PriorVariance { get; private set; }

    public ReadOnlySpan<Reading> All => readings.AsSpan(0, count);

    /// <summary>The cells that every reading lacks.</summary>
    public int Dropped => Cells - fit.Design.Rows;

    /// <param name="feature">On the cohort's samples.</param>
    /// <param name="isRobust">False makes one reading, of all cells.</param>
    /// <param name="level">In place of its own.</param>
    [MethodImpl(Lanes.Hot)]
    public FeatureStatus Read(ReadOnlySpan<double> feature, bool isRobust, double? level = null)
    {
        var varies = Gather(feature);
        Level = level ?? mean;
        var design = model.Complete;
        if (Cells < capacity)
        {
            design = own;
            design.Fit(kept.AsSpan(0, Cells));
        }

        if (design.Degrees < 1 || design.KeepsTested.AsSpan().Contains(false))
        {
            return FeatureStatus.TooFewSamples;
        }

        if (!varies)
        {
            return FeatureStatus.Constant;
        }

        fit.Fit(design, values, mean);
        readings[0] = Whole = fit.Whole;
        count = 1;
        PriorVariance = model.Prior?.VarianceAt(Level) ?? 0;
        if (isRobust)
        {
            DropWildCells();
            Share();
        }

        return FeatureStatus.Scored;
    }

    public double ModeratedVariance(Reading reading) => model.Prior!.Moderate(PriorVariance, reading);

    /// <summary>Adds, for each unit and over the readings that hold it, Σ share·r²/s̃² and Σ share·(1 − h).</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddNoise(Span<double> squares, Span<double> degrees)
    {
        var units = fit.Design.Units;
        foreach (var reading in All)
        {
            var isFirst = reading.Without < 0;
            if (!isFirst)
            {
                fit.Without(reading.Without, residuals, leverages);
            }

            var r = isFirst ? fit.Residuals : residuals;
            var h = isFirst ? fit.Design.Leverages : leverages;
            var scale = reading.Share / ModeratedVariance(reading);
            for (var row = 0; row < units.Length; row++)
            {
                squares[units[row]] += scale * r[row] * r[row];
                degrees[units[row]] += reading.Share * (1 - h[row]);
            }
        }
    }

    /// <summary>For each unit, the share of the readings that lack its value.</summary>
    public double[] WildChances()
    {
        var chances = Array.ConvertAll(counts, found => found > 0 ? 1.0 : 0);
        foreach (var unit in fit.Design.Units)
        {
            chances[unit] = 0;
        }

        foreach (var reading in All[1..])
        {
            chances[fit.Design.Units[reading.Without]] = reading.Share;
        }

        return chances;
    }

    /// <returns>Whether the cells differ by more than the rounding of their averages.</returns>
    [MethodImpl(Lanes.Hot)]
    private bool Gather(ReadOnlySpan<double> feature)
    {
        model.Units.Average(feature, values, counts, Largest);
        var (cells, observed) = (0, 0);
        var (sum, squares) = (0.0, 0.0);
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var unit = 0; unit < values.Length; unit++)
        {
            if (counts[unit] > 0)
            {
                kept[cells++] = unit;
                observed += counts[unit];
                sum += values[unit];
                squares += values[unit] * values[unit];
                least = double.MinNative(least, values[unit]);
                most = double.MaxNative(most, values[unit]);
            }
        }

        Cells = cells;
        Observed = observed;
        mean = sum / cells;
        MeanSquare = squares / cells;
        return most - least > (observed > cells ? 1e-13 * Math.Abs(most) : 0);
    }

    /// <summary>
    /// One wild cell is left to the shares. It is dropped only where a second then shows, which it had masked.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void DropWildCells()
    {
        for (var allowed = Math.Min(Cells / 4, Whole.Degrees - 1); ; allowed--)
        {
            var rows = fit.Design.Rows;
            var greatest = wild.Find(fit.Whole, PriorVariance, fit.Residuals, fit.Design.Leverages, odds.AsSpan(0, rows));
            if (greatest == 0 || allowed < 1)
            {
                return;
            }

            var worst = Worst(greatest);
            fit.Without(worst.Without, residuals, leverages);
            var next = wild.Find(worst, PriorVariance, residuals, leverages, nextOdds.AsSpan(0, rows));
            if (!(next > 1 && odds[worst.Without] * next > 1))
            {
                return;
            }

            kept.AsSpan((worst.Without + 1)..rows).CopyTo(kept.AsSpan(worst.Without));
            own.Fit(kept.AsSpan(0, rows - 1));
            fit.Fit(own, values, mean);
        }
    }

    /// <summary>
    /// Of the cells that tie for the greatest odds, the one whose loss leaves the least effect; and of those, the
    /// first.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private Reading Worst(double greatest)
    {
        var tied = 0;
        var leastExplained = double.PositiveInfinity;
        for (var row = 0; row < fit.Design.Rows; row++)
        {
            if (odds[row] >= (1 - Tie) * greatest)
            {
                readings[tied] = fit.Without(row);
                leastExplained = Math.Min(leastExplained, readings[tied++].Explained);
            }
        }

        Reading worst = default;
        var first = int.MaxValue;
        foreach (var candidate in readings.AsSpan(0, tied))
        {
            var place = model.Units.Places[fit.Design.Units[candidate.Without]];
            if (candidate.Explained <= ((1 + Tie) * leastExplained) + (1e-20 * fit.Whole.Rss) && place < first)
            {
                (worst, first) = (candidate, place);
            }
        }

        return worst;
    }

    [MethodImpl(Lanes.Hot)]
    private void Share()
    {
        var rows = fit.Design.Rows;
        var total = 1 + VectorMath.Sum(odds.AsSpan(0, rows));
        readings[0] = fit.Whole with { Share = 1 / total };
        for (var row = 0; row < rows; row++)
        {
            if (odds[row] > 0)
            {
                readings[count++] = fit.Without(row) with { Share = odds[row] / total };
            }
        }
    }
}
