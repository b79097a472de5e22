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

/// <summary>Work that runs on the workers, as rounds of shards: a screening, a batch or a refinement.</summary>
internal abstract class Job
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string Workspace { get; init; }

    public required Guid DatasetId { get; init; }

    public JobStatus Status { get; private set; }

    public double Progress { get; private set; }

    public int Round { get; private set; }

    public int Shards { get; private set; }

    public int PendingShards { get; private set; }

    /// <summary>The progress at which this round ends.</summary>
    public double RoundGoal { get; private set; }

    public IReadOnlyList<Warning> Warnings { get; set; } = [];

    public string? Error { get; private set; }

    public required string EngineVersion { get; init; }

    /// <summary>The W3C trace of the request that submitted it.</summary>
    public string? TraceParent { get; init; }

    /// <summary>How many passes have measured its samples. A plan from before the last is stale.</summary>
    public int Measurements { get; set; }

    /// <summary>The estimate of the work that it has been granted so far, on one core.</summary>
    public double WorkSeconds { get; set; }

    public Guid? ScheduleId { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>Of the request as it was sent, to tell a retry from another request under the same key.</summary>
    public string? RequestHash { get; init; }

    public string? CallbackUrl { get; init; }

    public CallbackStatus CallbackStatus { get; private set; }

    public int CallbackAttempts { get; private set; }

    /// <summary>When its callback is next tried. It is set with the job's end, so no end lacks its callback.</summary>
    public DateTime? CallbackDueAt { get; private set; }

    public DateTime CreatedAt { get; init; } = Clock.Now;

    public DateTime? StartedAt { get; private set; }

    public DateTime? FinishedAt { get; private set; }

    public bool HasEnded => Status is not (JobStatus.Queued or JobStatus.Running);

    public void BeginRound(int shards, double goal)
    {
        Round++;
        Shards = shards;
        PendingShards = shards;
        RoundGoal = goal;
    }

    public void Succeed()
    {
        Progress = 1;
        End(JobStatus.Succeeded);
    }

    public void Fail(string reason)
    {
        Error = reason;
        End(JobStatus.Failed);
    }

    public void Cancel() => End(JobStatus.Canceled);

    private void End(JobStatus status)
    {
        Status = status;
        FinishedAt = Clock.Now;
        CallbackDueAt = CallbackUrl is null ? null : FinishedAt;
    }
}
