using System.Runtime;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Engine;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Api.Hosting;

/// <summary>
/// A new process spends seconds compiling and building what its first request needs. This gives that work to
/// the cores that would wait.
/// </summary>
internal static class WarmUp
{
    /// <summary>
    /// The runtime notes what this command compiled, and the next time compiles it ahead, in the background.
    /// </summary>
    public static void RememberCompiling(string command)
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        try
        {
            if (home != "")
            {
                ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(home, "robust-screening-start")).FullName);
                ProfileOptimization.StartProfile(command);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // It only starts more slowly.
        }
    }

    /// <summary>While the database starts. Contexts share what is built here, whatever they connect to.</summary>
    public static void BuildModel() =>
        _ = Task.Run(() =>
        {
            using var db = new DesignTimeContext().CreateDbContext([]);
            _ = db.Datasets.Where(dataset => dataset.Name == "").ToQueryString();
        });

    /// <summary>
    /// For a process that waits for work: a small screening in memory, through the kernels that most jobs use.
    /// </summary>
    public static void CompileKernels() =>
        _ = Task.Run(() =>
        {
            const int Samples = 64;
            var random = new Random(1);
            double[] Noise() => [.. Enumerable.Range(0, Samples).Select(_ => random.NextDouble())];
            double[][] features = [.. Enumerable.Range(0, 40).Select(_ => Noise())];
            double[] groups = [.. Enumerable.Range(0, Samples).Select(sample => sample % 2)];
            Screener.Screen(features, groups, new() { Method = "auto", Exposures = [new(Noise()), new(Noise())] });
        });
}
