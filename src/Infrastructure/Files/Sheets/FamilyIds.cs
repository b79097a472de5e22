using RobustScreening.Domain.Datasets;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Sheets;

/// <summary>PLINK names a person by family and individual together, and the second need be unique only within the first.</summary>
internal static class FamilyIds
{
    private const string Joint = "FID_IID";

    public static bool IsFamily(string column) => column is "FID" or "#FID";

    /// <summary>The individuals' IDs where they tell all apart, and otherwise FID_IID, as PLINK exports them.</summary>
    public static IReadOnlyList<string> Qualify(IReadOnlyList<string> families, IReadOnlyList<string> individuals, ReadContext context)
    {
        string[] joint = Join(families, individuals);
        if (joint.Distinct().Count() == individuals.Distinct().Count())
        {
            return individuals;
        }

        context.Understand($"An IID is unique only within its family, so the samples are called {Joint}, such as {Quote(joint[0])}.");
        return joint;
    }

    /// <summary>Gives the sheet a column of both IDs, and chooses it, where that is how the table names its samples.</summary>
    public static SampleSheet Align(SampleSheet sheet, IEnumerable<IReadOnlyList<string>> axes)
    {
        var families = sheet.Columns.FirstOrDefault(column => IsFamily(column.Name));
        var individuals = sheet.Columns.FirstOrDefault(column => column.Name == "IID");
        if (families is null || individuals is null || sheet.ChosenColumn is not (null or "IID"))
        {
            return sheet;
        }

        var joint = Join(families.Ids, individuals.Ids);
        if (!axes.Any(ids => ids.Intersect(joint).Count() > ids.Intersect(individuals.Ids).Count()))
        {
            return sheet;
        }

        return sheet with
        {
            Columns = [.. sheet.Columns, new IdColumn(Joint, joint) { IsGiven = true }],
            Variables = [.. sheet.Variables, new Variable(Joint, null, joint)],
            HoldsText = [.. sheet.HoldsText, true],
            ChosenColumn = Joint,
        };
    }

    private static string[] Join(IReadOnlyList<string> families, IReadOnlyList<string> individuals) =>
        [.. families.Zip(individuals, (family, individual) => $"{family}_{individual}")];
}
