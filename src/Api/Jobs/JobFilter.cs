using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Http;
using RobustScreening.Domain.Jobs;

namespace RobustScreening.Api.Jobs;

internal sealed class JobFilter
{
    [FromQuery(Name = "datasetId")]
    public Guid? DatasetId { get; init; }

    [FromQuery(Name = "status"), Description("queued, running, succeeded, failed or canceled.")]
    public string? Status { get; init; }

    [FromQuery(Name = "scheduleId")]
    public Guid? ScheduleId { get; init; }

    /// <summary>Up to one more than a page holds, newest first.</summary>
    public Task<List<T>> ListAsync<T>(IQueryable<T> jobs, Paging paging, CancellationToken cancellation)
        where T : Job
    {
        var wanted = QueryOptions.Choose<JobStatus>("status", Status);
        var from = paging.FromId;
        return jobs.Where(job =>
                job.Id <= from
                && (DatasetId == null || job.DatasetId == DatasetId)
                && (wanted == null || job.Status == wanted)
                && (ScheduleId == null || job.ScheduleId == ScheduleId)
            )
            .OrderByDescending(job => job.Id)
            .Take(paging.Size + 1)
            .ToListAsync(cancellation);
    }
}
