using RobustScreening.Engine.Results;

namespace RobustScreening.Engine.Sets;

/// <summary>
/// The columns of a table with a row for each tested set, beside its p-value, q-value and selection.
/// </summary>
internal static class SetColumns
{
    public static Column<int> Size { get; } = Column.Count("size", -1, "Its members among the scored features.", isRequired: true);

    public static Column<byte> Direction { get; } = Column.Word<SetDirection>("direction", "Which way its members move.", isRequired: true);

    public static Column<double> Auc { get; } = Column.Number("auc", "The chance that a member ranks above another feature.", "AUC");

    public static Column<double> FeaturePValue { get; } =
        Column.Number("featurePValue", "Whether its members stand out among the features.");

    public static Column<double> SamplePValue { get; } = Column.Number("samplePValue", "Whether its score differs among the samples.");

    public static IReadOnlyList<Column> All { get; } =
    [.. Column.DeclaredBy(typeof(SetColumns)), Columns.PValue, Columns.QValue, Columns.Selected];
}
