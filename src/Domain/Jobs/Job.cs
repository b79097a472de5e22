using System.Diagnostics;
using RobustScreening.Domain.Sets;

namespace RobustScreening.Domain.Jobs;

internal enum JobStatus
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Canceled,
}

internal enum CallbackStatus
{
    Pending,
    Delivered,
    Failed,
}

/// <summary>Where a submission comes from.</summary>
internal sealed record Origin(string Workspace)
{
    /// <summary>The workspace in which a starting process screens noise. No key can name it.</summary>
    public const string Rehearsal = "(rehearsal)";

    public string? IdempotencyKey { get; init; }

    /// <summary>Of the request as it was sent, to tell a retry from another request under the same key.</summary>
    public string? RequestHash { get; init; }

    public Guid? ScheduleId { get; init; }

    /// <summary>What a schedule runs on each of its screenings, once that has succeeded.</summary>
    public EnrichmentRequest? FollowUp { get; init; }

    /// <summary>For a job that is submitted under another, such as a refinement under its screening.</summary>
    public Guid ParentId { get; init; }
}

/// <summary>What the request of every kind of job has.</summary>
internal interface IJobRequest
{
    const int LongestLabel = 500;

    string? Label { get; }

    string? CallbackUrl { get; }
}

/// <summary>Work that runs on the workers, as rounds of shards.</summary>
internal abstract class Job
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public string Workspace { get; private set; } = "";

    /// <summary>Null for a job that reads no dataset itself.</summary>
    public required Guid? DatasetId { get; init; }

    /// <summary>What messages and callbacks call its kind.</summary>
    public abstract string Noun { get; }

    /// <summary>The jobs whose work it does, which start and end with it.</summary>
    public virtual IReadOnlyList<Guid> MemberIds => [];

    /// <summary>The jobs whose results its own rest on. Those can be deleted only with it.</summary>
    public virtual IReadOnlyList<Guid> InputIds => [];

    public JobStatus Status { get; private set; }

    public double Progress { get; private set; }

    public int Round { get; private set; }

    public int Shards { get; private set; }

    public int PendingShards { get; private set; }

    /// <summary>The progress at which this round ends.</summary>
    public double RoundGoal { get; private set; }

    public IReadOnlyList<Warning> Warnings { get; set; } = [];

    public string? Error { get; private set; }

    public string EngineVersion { get; private set; } = typeof(Job).Assembly.GetName().Version!.ToString(3);

    /// <summary>The W3C trace of the request that submitted it.</summary>
    public string? TraceParent { get; private set; }

    /// <summary>The last round that left a finding. A plan from before it is stale.</summary>
    public int Measurements { get; set; }

    /// <summary>The estimate of the work that it has been granted so far, on one core.</summary>
    public double WorkSeconds { get; set; }

    public Guid? ScheduleId { get; private set; }

    public string? IdempotencyKey { get; private set; }

    public string? RequestHash { get; private set; }

    public string? CallbackUrl { get; private set; }

    public CallbackStatus CallbackStatus { get; private set; }

    public int CallbackAttempts { get; private set; }

    /// <summary>When its callback is next tried. It is set with the job's end, so no end lacks its callback.</summary>
    public DateTime? CallbackDueAt { get; private set; }

    public DateTime CreatedAt { get; private set; }

    public DateTime? StartedAt { get; private set; }

    public DateTime? FinishedAt { get; private set; }

    public bool HasEnded => Status is not (JobStatus.Queued or JobStatus.Running);

    public virtual void Submit(Origin origin, string? callbackUrl, DateTime now)
    {
        Workspace = origin.Workspace;
        IdempotencyKey = origin.IdempotencyKey;
        RequestHash = origin.RequestHash;
        ScheduleId = origin.ScheduleId;
        CallbackUrl = callbackUrl;
        TraceParent = Activity.Current?.Id;
        CreatedAt = now;
    }

    /// <summary>For one that no queue starts.</summary>
    public void Start(DateTime now) => (Status, StartedAt) = (JobStatus.Running, now);

    public void BeginRound(int shards, double goal)
    {
        Round++;
        Shards = shards;
        PendingShards = shards;
        RoundGoal = goal;
    }

    /// <param name="error">Why it failed.</param>
    public void End(JobStatus status, DateTime now, string? error = null)
    {
        Status = status;
        Error = error;
        Progress = status == JobStatus.Succeeded ? 1 : Progress;
        FinishedAt = now;
        CallbackDueAt = CallbackUrl is null ? null : FinishedAt;
    }
}
