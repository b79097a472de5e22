using BenchmarkDotNet.Running;
using RobustScreening.Benchmarks;

var parts = new Dictionary<string, Func<Task>>
{
    ["peers"] = PeerBenchmarks.RunAsync,
    ["kernels"] = KernelBenchmarks.RunAsync,
    ["service"] = ServiceBenchmarks.RunAsync,
    ["growth"] = GrowthBenchmarks.RunAsync,
    ["size"] = SizeBenchmarks.RunAsync,
    ["workers"] = WorkerBenchmarks.RunAsync,
    ["costs"] = CostBenchmarks.RunAsync,
    ["baseline"] = () => Task.FromResult(BenchmarkRunner.Run<BaselineBenchmark>()),
    ["agreement"] = () => Agreement.RunAsync("agreement.py"),
    ["small"] = () => Agreement.RunAsync("small.py"),
    ["soak"] = Soak.RunAsync,
};

if (args.Except(parts.Keys).Any())
{
    await Console.Error.WriteLineAsync($"Name any of: {string.Join(", ", parts.Keys)}. By default the first three run.");
    return 2;
}

foreach (var part in args.Length > 0 ? args : parts.Keys.Take(3))
{
    await parts[part]();
}

return Environment.ExitCode;
