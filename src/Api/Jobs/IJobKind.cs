using RobustScreening.Domain.Jobs;
using RobustScreening.Infrastructure;

namespace RobustScreening.Api.Jobs;

/// <summary>All that is particular to a kind of job. <c>JobRoutes</c> gives it the routes that every job has.</summary>
internal interface IJobKind<TJob, TRequest, TView>
    where TJob : Job
    where TRequest : IJobRequest
{
    /// <summary>For the API's document, what submitting one does.</summary>
    static abstract string Summary { get; }

    /// <summary>Where it is submitted under a screening, the column that names that screening.</summary>
    static virtual string? ParentColumn => null;

    static abstract TView View(TJob job);

    /// <summary>A hash that is the same for the same request in every release.</summary>
    static virtual string HashOf(TRequest request, Guid parentId) => Fingerprints.OfJob(request, parentId);

    Task<TJob> SubmitAsync(TRequest request, Origin origin, CancellationToken cancellation);
}
