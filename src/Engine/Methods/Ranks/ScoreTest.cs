using System.Runtime.CompilerServices;
using RobustScreening.Engine.Inference;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ranks;

/// <summary>
/// The test of a feature's residual score φ against one of the response's, ψ; both have length 1. With Σ_g the sum within
/// one of the G subjects, each sample being one where none is named:
/// <code>
/// c_g = Σ_g φψ     r = Σ c_g     a_g = Σ_g ψ²     h_g = ‖Σ_g Qψ‖² / a_g     ν = Σ (1 − h_g)     k_g = 1 − h_g − a_g
/// V₁ = Σ (c_g − r·a_g)² / k_g    d = 1 / Σ (a_g² / k_g)
/// V₂ = B_φ·B_ψ/ν + (1 − B_φ)(1 − B_ψ)/(m − G),  with B_φ = Σ (Σ_g φ)² / n_g
/// </code>
/// r²/V₁ is a sandwich's t² on d degrees of freedom, which holds when spreads change with the exposures. r²/V₂ gives the usual
/// test of a partial correlation, on ν − 1. Each fails where the other holds, so p is the larger of the two.
/// </summary>
internal sealed class ScoreTest(int capacity, int subjects)
{
    private const double LeastRest = 1e-9;
    private const double NoShare = 1e-20;
    private const double NoCorrelation = 1e-9;

    private readonly double[] psi = new double[capacity];

    // For each row, a/k of one of its samples; with subjects, 1/k for each of those.
    private readonly double[] weights = new double[subjects > 0 ? subjects : capacity];
    private readonly double[] shares = new double[subjects];
    private readonly double[] subjectSizes = new double[subjects];
    private readonly double[] sums = new double[subjects];
    private Basis design = null!;
    private int count;
    private int withinFreedom;
    private double between;
    private double weightedSquares;
    private double sandwichFreedom;
    private StudentTail sandwichTail;
    private StudentTail usualTail;

    public ReadOnlySpan<double> Psi => psi.AsSpan(0, count);

    /// <summary>ν.</summary>
    public double Freedom { get; private set; }

    /// <summary>Only for the test that complete features share, without subjects.</summary>
    public SparseFit Sparse => LazyInitializer.EnsureInitialized(ref field, () => new SparseFit(design, psi, weights));

    /// <summary>Without subjects.</summary>
    public Sandwich Sandwich => new(Psi, weights.AsSpan(0, count), weightedSquares);

    // These two are only for the test that complete features share.
    private CentralTail SandwichCentre => field ??= new CentralTail(sandwichTail);

    private CentralTail UsualCentre => field ??= new CentralTail(usualTail);

    /// <summary>Room for ψ.</summary>
    public Span<double> Start(int rows)
    {
        count = rows;
        return psi.AsSpan(0, rows);
    }

    public void Finish(Basis basis, ObservedRows seen)
    {
        design = basis;
        sandwichFreedom = 1 / (subjects > 0 ? WeighSubjects(basis, seen) : WeighSamples(basis, seen));
        sandwichTail = new StudentTail(sandwichFreedom);
        usualTail = new StudentTail(Freedom - 1);
    }

    /// <param name="phi">At its own length.</param>
    /// <param name="within">Its squares within rows, at that length too.</param>
    /// <param name="room">Two for each subject.</param>
    [MethodImpl(Lanes.Hot)]
    public (double R, double P) Test(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> within,
        double length,
        ObservedRows seen,
        Span<double> room
    )
    {
        var (product, sandwich, usual) =
            subjects > 0 ? VariancesBySubject(phi, length, seen, room) : VariancesBySample(phi, within, length);
        return Test(product / length, sandwich, usual);
    }

    public (double R, double P) Test(SandwichSums sums) =>
        Test(sums.Slope / Math.Sqrt(sums.Squares), sums.Meat / sums.Squares, 1 / Freedom);

    /// <summary>
    /// Whether sums that differ from these in their last bits could give a p-value that differs by 1e-12. A short cut then
    /// leaves the feature to the definition, so that a request gives what it always has.
    /// </summary>
    /// <param name="error">About how far the short cut's correlation may be from the definition's.</param>
    [MethodImpl(Lanes.Hot)]
    public bool HangsOnLastBits(in SandwichSums sums, double error)
    {
        var explained = sums.Slope * sums.Slope;
        return explained < 2 * usualTail.MostWithSteps * sums.Squares
            && (
                usualTail.IsAtStep(explained / sums.Squares, error)
                || sandwichTail.IsAtStep(
                    explained / ((sandwichFreedom * sums.Meat) + explained),
                    error * Math.Sqrt(Freedom / sandwichFreedom)
                )
            );
    }

    /// <summary>Tests eight features, with NaN for a p-value that <see cref="PValueOf"/> must work out.</summary>
    [MethodImpl(Lanes.Hot)]
    public (Eight R, Eight Sandwich, Eight P) Test(in LaneSums sums)
    {
        var length = sums.Squares.Sqrt();
        var r = sums.Slope / length;
        var sandwich = sums.Meat / (length * length);
        var unknown = Eight.Of(double.NaN);
        if (!sandwichTail.HasSeries || !usualTail.HasSeries)
        {
            return (r, sandwich, unknown);
        }

        var squared = r * r;
        var bySandwich = SandwichCentre.At(squared / ((sandwich * sandwichFreedom) + squared));
        var p = Eight.Max(bySandwich, UsualCentre.At(squared / Eight.Of(Freedom * (1 / Freedom))));
        return (r, sandwich, Eight.IfBelow(Eight.Of(2 * NoCorrelation * NoCorrelation), squared, p, unknown));
    }

    public double PValueOf(double r, double sandwich) => Test(r, sandwich, 1 / Freedom).P;

    [MethodImpl(Lanes.Hot)]
    private (double R, double P) Test(double r, double sandwich, double usual)
    {
        if (Math.Abs(r) <= NoCorrelation)
        {
            return (r, 1);
        }

        var squared = r * r;
        var explained = squared / (Freedom * usual);
        var bySandwich = sandwichTail.At(squared / ((sandwichFreedom * sandwich) + squared));

        // A smaller t on fewer degrees of freedom has the larger tail.
        var isSandwichLarger = sandwichFreedom <= Freedom - 1 && squared * (1 - explained) <= sandwich * (Freedom - 1) * explained;
        return (r, isSandwichLarger ? bySandwich : Math.Max(bySandwich, usualTail.At(explained)));
    }

    [MethodImpl(Lanes.Hot)]
    private (double Product, double Sandwich, double Usual) VariancesBySample(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> within,
        double length
    )
    {
        var (product, meat) = Sandwich.Fit(phi, within);
        return (product, meat / (length * length), 1 / Freedom);
    }

    [MethodImpl(Lanes.Hot)]
    private (double Product, double Sandwich, double Usual) VariancesBySubject(
        ReadOnlySpan<double> phi,
        double length,
        ObservedRows seen,
        Span<double> room
    )
    {
        var product = VectorMath.Dot(phi, Psi);
        var products = room[..subjects];
        var totals = room.Slice(subjects, subjects);
        room.Clear();
        var subjectOf = seen.Subjects;
        var sizes = seen.Sizes;
        for (var k = 0; k < phi.Length; k++)
        {
            products[subjectOf[k]] += phi[k] * psi[k];
            totals[subjectOf[k]] += phi[k] * Math.Sqrt(sizes[k]);
        }

        var squared = length * length;
        var featureBetween = Between(totals) / squared;
        var inside = withinFreedom > 0 ? (1 - featureBetween) * (1 - between) / withinFreedom : 0;
        return (
            product,
            VectorMath.WeightedDistance(weights, products, product, shares) / squared,
            Math.Max(0, (featureBetween * between / Freedom) + inside)
        );
    }

    /// <returns>Σ a²/k.</returns>
    [MethodImpl(Lanes.Hot)]
    private double WeighSamples(Basis basis, ObservedRows seen)
    {
        var leverages = weights.AsSpan(0, count);
        leverages.Clear();
        for (var j = 0; j < basis.Columns; j++)
        {
            var column = basis.Column(j);
            for (var k = 0; k < leverages.Length; k++)
            {
                leverages[k] += column[k] * column[k];
            }
        }

        var sizes = seen.Sizes;
        var sum = 0.0;
        for (var k = 0; k < count; k++)
        {
            var share = psi[k] * psi[k] / sizes[k];
            weights[k] = share / Math.Max(1 - (leverages[k] / sizes[k]) - share, LeastRest);
            sum += sizes[k] * share * weights[k];
        }

        Freedom = seen.Samples - basis.Columns;
        weightedSquares = Sandwich.WeightedSquaresOf(Psi, weights.AsSpan(0, count));
        return sum;
    }

    /// <returns>Σ a²/k.</returns>
    private double WeighSubjects(Basis basis, ObservedRows seen)
    {
        var subjectOf = seen.Subjects;
        var sizes = seen.Sizes;
        Array.Clear(shares);
        Array.Clear(subjectSizes);
        Array.Clear(sums);
        for (var k = 0; k < count; k++)
        {
            shares[subjectOf[k]] += psi[k] * psi[k];
            subjectSizes[subjectOf[k]] += sizes[k];
            sums[subjectOf[k]] += psi[k] * Math.Sqrt(sizes[k]);
        }

        between = Between(sums);
        SumLeverages(basis, seen);
        Freedom = 0;
        withinFreedom = seen.Samples;
        var sum = 0.0;
        for (var g = 0; g < subjects; g++)
        {
            if (subjectSizes[g] > 0)
            {
                var leverage = weights[g] / (shares[g] > NoShare ? shares[g] : subjectSizes[g]);
                weights[g] = 1 / Math.Max(1 - leverage - shares[g], LeastRest);
                Freedom += 1 - leverage;
                withinFreedom--;
                sum += shares[g] * shares[g] * weights[g];
            }
        }

        return sum;
    }

    /// <summary>Leaves ‖Σ_g Qψ‖² in the weights, with 1 in place of ψ for a subject that has none of it.</summary>
    private void SumLeverages(Basis basis, ObservedRows seen)
    {
        var subjectOf = seen.Subjects;
        var sizes = seen.Sizes;
        Array.Clear(weights);
        for (var j = 0; j < basis.Columns; j++)
        {
            var column = basis.Column(j);
            Array.Clear(sums);
            for (var k = 0; k < count; k++)
            {
                sums[subjectOf[k]] += column[k] * (shares[subjectOf[k]] > NoShare ? psi[k] : Math.Sqrt(sizes[k]));
            }

            for (var g = 0; g < subjects; g++)
            {
                weights[g] += sums[g] * sums[g];
            }
        }
    }

    private double Between(ReadOnlySpan<double> totals)
    {
        var sum = 0.0;
        for (var g = 0; g < totals.Length; g++)
        {
            sum += subjectSizes[g] > 0 ? totals[g] * totals[g] / subjectSizes[g] : 0;
        }

        return sum;
    }
}
