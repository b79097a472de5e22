using RobustScreening.Domain;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Steps;

/// <summary>Tables of genotypes often write a missing call as a number, which then outranks every real one.</summary>
internal static class CallCodes
{
    private const int FeaturesToTell = 200;
    private const int FewestFeatures = 5;
    private static readonly double[] Codes = [9, -1, -9, 99, -99, 999, -999];

    public static void Warn(SampleTable table, ReadContext context)
    {
        var found = new SortedSet<double>();
        var features = 0;
        var others = 0;
        var hasTwoCopies = false;
        foreach (var values in table.ReadFeatures())
        {
            features++;
            var outside = Array.FindAll(values, value => value is < 0 or > 2);
            if (Array.TrueForAll(outside, Codes.Contains))
            {
                found.UnionWith(outside);
                hasTwoCopies |= Array.Exists(values, value => value is > 1 and <= 2);
            }
            else if (5 * ++others > Math.Max(features, Math.Min(FeaturesToTell, table.FeatureNames.Count)))
            {
                return;
            }
        }

        if (found.Count > 0 && hasTwoCopies && features - others >= FewestFeatures)
        {
            string[] codes = [.. found.Select(code => $"{code}")];
            context.Warn(
                "code-may-be-missing",
                $"The values look like genotypes, from 0 to 2, but for {FirstFew(codes)}, which was kept as a number. If it means a missing call, name it in 'matrixMissing'.",
                Remedy.Set($"Read {FirstFew(codes)} as missing.", "matrixMissing", context.Options.MatrixMissing.Concat(codes))
            );
        }
    }
}
