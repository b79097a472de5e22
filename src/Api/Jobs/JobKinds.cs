using RobustScreening.Api.Batches;
using RobustScreening.Api.Combinations;
using RobustScreening.Api.Refinements;
using RobustScreening.Api.Screenings;
using RobustScreening.Api.Sets;
using RobustScreening.Infrastructure.Jobs;

namespace RobustScreening.Api.Jobs;

/// <summary>The one list of the kinds of job.</summary>
internal static class JobKinds
{
    public static void AddJobKinds(this IServiceCollection services)
    {
        ScreeningKind.Add(services);
        BatchKind.Add(services);
        RefinementKind.Add(services);
        EnrichmentKind.Add(services);
        CombinationKind.Add(services);
    }

    public static void MapJobKinds(this RouteGroupBuilder v1)
    {
        ScreeningKind.Map(v1);
        BatchKind.Map(v1);
        RefinementKind.Map(v1);
        EnrichmentKind.Map(v1);
        CombinationKind.Map(v1);
    }

    /// <summary>Registers a kind, and what its workers run.</summary>
    public static IServiceCollection AddKind<TKind, TJob, TRounds>(this IServiceCollection services)
        where TKind : class
        where TRounds : class, IJobRounds => services.AddScoped<TKind>().AddKeyedScoped<IJobRounds, TRounds>(typeof(TJob));
}
