using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Regression;
using RobustScreening.Engine.Numerics.Vectors;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Ranks;

/// <summary>An outcome's scores and design, on its rows, and their tests for the features that have no gaps.</summary>
internal sealed class RankFit : MethodFit
{
    // With fewer subjects than this, splines would absorb them all.
    private const int FewestSubjectsForSplines = 20;
    private const double NoBend = 1e-7;

    public RankFit(Cohort cohort, OutcomeRows rows, bool withSquares, CancellationToken cancellation)
        : base(rows)
    {
        WithSquares = withSquares;
        var splines = cohort.FitDesign(cancellation);
        FewestSamples = cohort.RequireSamplesFor(splines);
        var hasFewSubjects = cohort.Subjects?.Count < FewestSubjectsForSplines;
        var design = hasFewSubjects ? cohort.Plain : splines;

        var outcome = rows.Outcome;
        var ranks = Ranker.Of(outcome.Values);
        var s = Array.ConvertAll(rows.Pick(ranks), rank => rank / cohort.Samples);
        Basis = ExposureBasis = rows.Compress(design);
        if (cohort.Exposures.Count >= 2 && !hasFewSubjects)
        {
            Basis = WithBends(Basis, s);
        }

        if (outcome.Events is not null)
        {
            Scores = [rows.Weigh(rows.Pick(MartingaleResiduals(design, outcome, cancellation)))];
        }
        else
        {
            // Two values have no second score, and at a million samples rounding could invent one.
            Scores = withSquares && outcome.Distinct > 2 ? [rows.Weigh(s), rows.Weigh(Array.ConvertAll(s, x => x * x))] : [rows.Weigh(s)];
            (Classes, ClassCount) = Coding.Of(rows.Count, row => s[row]);
        }

        Complete = new ResponseSide(rows.Count, rows.SubjectCount, Basis.Columns);
        Complete.Fit(this, ObservedRows.All(rows));
        RequireTest(cohort);
    }

    public bool WithSquares { get; }

    public bool GivesPValues { get; init; } = true;

    public override bool FitsNonZeros => Rows.TakesNonZeros;

    public override SparseFit? SparseTest => Rows.TakesNonZeros && !WithSquares ? Complete[0].Sparse : null;

    public override bool CountsCalls => Rows.TakesNonZeros && !WithSquares;

    public override int FewestSamples { get; }

    public override double? LeastPValue => GivesPValues ? Complete.LeastPValue : null;

    public Basis Basis { get; }

    /// <summary>The first columns of <see cref="Basis"/>, which do not depend on the response.</summary>
    public Basis ExposureBasis { get; }

    public double[][] Scores { get; }

    /// <summary>Rows with one code have the same response; empty for survival.</summary>
    public int[] Classes { get; } = [];

    public int ClassCount { get; }

    public ResponseSide Complete { get; }

    /// <summary>δ − exp(η)·Λ(t), where η lies in the design's span. The small ridge, Ση²/(2n), keeps it finite.</summary>
    private static double[] MartingaleResiduals(Basis design, Outcome outcome, CancellationToken cancellation)
    {
        var order = CoxModel.LatestFirst(outcome.Values);
        var sorted = new Basis(order.Length, design.Columns);
        sorted.Restrict(design, order);
        var model = new CoxModel(sorted, Array.ConvertAll(order, i => outcome.Values[i]), Array.ConvertAll(order, i => outcome.Events![i]));
        model.TryFit(ridge: 1.0 / order.Length, cancellation);

        var residuals = new double[order.Length];
        foreach (var (sample, residual) in order.Zip(model.MartingaleResiduals()))
        {
            residuals[sample] = residual;
        }

        return residuals;
    }

    /// <summary>Ranks bend a sum of effects. The square and cube of f, the fit of the response's s, take up the bend.</summary>
    private Basis WithBends(Basis design, double[] s)
    {
        var coefficients = new double[design.Columns];
        var fitted = new double[Basis.Padded(Rows.Count)];
        design.Project(Rows.Weigh(s), coefficients);
        coefficients[0] = 0;
        design.Combine(coefficients, fitted);
        var size = Math.Sqrt(VectorMath.Dot(coefficients, coefficients) / Rows.Samples);
        if (size <= NoBend)
        {
            return design;
        }

        var widened = new Basis(Rows.Count, design.Columns + 2);
        widened.CopyFrom(design);
        for (var power = 2; power <= 3; power++)
        {
            var next = widened.Next;
            for (var row = 0; row < next.Length; row++)
            {
                next[row] = Rows.Roots[row] * Math.Pow(fitted[row] / Rows.Roots[row] / size, power);
            }

            widened.TryAddNext();
        }

        return widened;
    }

    private void RequireTest(Cohort cohort)
    {
        if (Complete.Count > 0)
        {
            return;
        }

        throw Complete.HasResponse
            ? new ScreeningException(
                $"{(cohort.Subjects is { } subjects ? $"{subjects.Count} subjects" : $"{cohort.Samples} samples")} are too few for a test beside the design. "
                    + "Use fewer exposures, or check 'subject'."
            )
            : Outcome.WhollyExplained();
    }
}
