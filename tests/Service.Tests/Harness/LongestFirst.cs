using Xunit.Abstractions;

[assembly: TestCollectionOrderer($"RobustScreening.Service.Tests.Harness.{nameof(LongestFirst)}", "RobustScreening.Service.Tests")]

namespace RobustScreening.Service.Tests.Harness;

/// <summary>Starts the classes that wait on processes and leases first, so that the others run during those waits.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        nameof(TakeoverTests),
        nameof(WebPageTests),
        nameof(RestartTests),
        nameof(WorkerTests),
        nameof(HeldBlockTests),
        nameof(PrivateDatabaseTests),
        nameof(AccessTests),
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderByDescending(collection => Longest.Any(collection.DisplayName.EndsWith));
}
