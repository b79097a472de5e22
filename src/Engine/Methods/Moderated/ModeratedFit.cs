using RobustScreening.Engine.Data;
using RobustScreening.Engine.Runs;
using RobustScreening.Engine.Samples;

namespace RobustScreening.Engine.Methods.Moderated;

/// <summary>The model on the units, with the weights and the prior that the rounds have found so far.</summary>
internal sealed class ModeratedFit : MethodFit
{
    private readonly UnitModel model;
    private readonly double[] roots;

    public ModeratedFit(Run run, Outcome outcome)
        : base(new OutcomeRows(run.Cohort, outcome, mayGroup: false))
    {
        model = new UnitModel(run.Cohort, outcome, run.Options.Interaction);
        if (run.Options.MinEffect is not null && Tested > 1)
        {
            throw new ScreeningException(
                $"'select.minEffect' needs one effect, and this question has {Tested}. Leave it out, or compare two labels."
            );
        }

        Prior = run.Findings[Prior.Finding] is { } found ? new Prior(found) : null;
        IsRobust = run.Options.Robust == true && Prior?.Features >= Prior.FewestForRobust;
        Weights = run.Findings[PriorStage.Weights]?.Of(PriorColumns.Weight) ?? [.. Enumerable.Repeat(1.0, Units.Count)];
        roots = Array.ConvertAll(Weights, Math.Sqrt);
        Complete = CreateDesign();
        Complete.Fit(Sequence.Range(0, Units.Count));
        FewestSamples = Units.Count - Complete.Degrees + 1;
    }

    public Units Units => model.Units;

    public int Tested => model.Tested.Length;

    /// <summary>Null before the first round.</summary>
    public Prior? Prior { get; }

    /// <summary>Whether there is a prior by which to tell wild cells, and the question wants that.</summary>
    public bool IsRobust { get; }

    public double[] Weights { get; }

    /// <summary>For the features without gaps.</summary>
    public UnitDesign Complete { get; }

    public override int FewestSamples { get; }

    public override ModelFacts Model => model.Facts(Weights) with { PriorDegrees = Prior?.Degrees };

    public UnitDesign CreateDesign() => new(model, roots);

    public override double[] WildChances(double[] feature)
    {
        var readings = new FeatureReadings(this);
        var chances = readings.Read(feature, IsRobust) == FeatureStatus.Scored ? readings.WildChances() : new double[Units.Count];
        return Array.ConvertAll(Units.UnitOf, unit => chances[unit]);
    }
}
