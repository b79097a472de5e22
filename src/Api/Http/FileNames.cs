namespace RobustScreening.Api.Http;

internal static class FileNames
{
    /// <summary>A user's text as part of a file's name. Different texts stay different.</summary>
    public static string Safe(string text) =>
        Uri.EscapeDataString(text).Replace("%20", "_", StringComparison.Ordinal).Replace(".", "%2E", StringComparison.Ordinal);
}
