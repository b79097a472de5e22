namespace RobustScreening.Support;

internal static class Repository
{
    public const string NoRealData =
        "The real data sets are not part of the repository. Set REAL_DATA to their folder; docs/validation.md lists them.";

    public static string Root { get; } = Above(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>Null where it is absent.</summary>
    public static string? RealData { get; } =
        new[] { Environment.GetEnvironmentVariable("REAL_DATA"), Path.Combine(Root, "..", "shared", "data") }.FirstOrDefault(
            Directory.Exists
        );

    private static string Above(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "RobustScreening.sln")) ? folder.FullName : Above(folder.Parent!);
}
