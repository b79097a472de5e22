using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using RobustScreening.Domain.Access;
using RobustScreening.Domain.Batches;
using RobustScreening.Domain.Combinations;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Refinements;
using RobustScreening.Domain.Schedules;
using RobustScreening.Domain.Screenings;
using RobustScreening.Domain.Sets;
using RobustScreening.Engine.Results;

namespace RobustScreening.Infrastructure.Database;

internal sealed class AppDbContext(DbContextOptions<AppDbContext> options) : DbContext(options)
{
    public DbSet<Dataset> Datasets => Set<Dataset>();

    public DbSet<DatasetName> DatasetNames => Set<DatasetName>();

    public DbSet<SampleList> SampleLists => Set<SampleList>();

    public DbSet<StoredVariable> Variables => Set<StoredVariable>();

    public DbSet<StoredBlock> FeatureBlocks => Set<StoredBlock>();

    public DbSet<NameBucket> NameBuckets => Set<NameBucket>();

    public DbSet<DatasetProfile> DatasetProfiles => Set<DatasetProfile>();

    public DbSet<StoredCheck> SampleChecks => Set<StoredCheck>();

    public DbSet<Job> Jobs => Set<Job>();

    public IQueryable<Screening> Screenings => Jobs.OfType<Screening>();

    public IQueryable<Refinement> Refinements => Jobs.OfType<Refinement>();

    public IQueryable<Batch> Batches => Jobs.OfType<Batch>();

    public IQueryable<Enrichment> Enrichments => Jobs.OfType<Enrichment>();

    public DbSet<SetCollection> SetCollections => Set<SetCollection>();

    public DbSet<SetContent> SetContents => Set<SetContent>();

    public DbSet<Shard> Shards => Set<Shard>();

    public DbSet<StoredPage> ResultPages => Set<StoredPage>();

    public DbSet<StoredOrder> ResultOrders => Set<StoredOrder>();

    public DbSet<StoredFinding> Findings => Set<StoredFinding>();

    public DbSet<JobInput> JobInputs => Set<JobInput>();

    public DbSet<Schedule> Schedules => Set<Schedule>();

    public DbSet<ApiKey> ApiKeys => Set<ApiKey>();

    public DbSet<WorkspaceSecret> WorkspaceSecrets => Set<WorkspaceSecret>();

    public DbSet<ResumableUpload> Uploads => Set<ResumableUpload>();

    public DbSet<UploadChunk> UploadChunks => Set<UploadChunk>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<JobStatus>().HaveConversion<string>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        MapDatasets(modelBuilder);
        MapJobs(modelBuilder);
        MapFollowUps(modelBuilder);

        var schedules = modelBuilder.Entity<Schedule>();
        AsJson(schedules.Property(schedule => schedule.Settings));
        AsJson(schedules.Property(schedule => schedule.LastRun));
        schedules.HasIndex(schedule => new { schedule.Workspace, schedule.Id });

        modelBuilder.Entity<ApiKey>().HasIndex(key => key.Hash).IsUnique();
        modelBuilder.Entity<WorkspaceSecret>().HasKey(secret => secret.Workspace);

        var uploads = modelBuilder.Entity<ResumableUpload>();
        uploads.HasIndex(upload => new { upload.Workspace, upload.IdempotencyKey }).IsUnique();
        uploads.HasMany<UploadChunk>().WithOne().HasForeignKey(chunk => chunk.UploadId);
        modelBuilder.Entity<UploadChunk>().HasKey(chunk => new { chunk.UploadId, chunk.Start });
    }

    private static void MapDatasets(ModelBuilder model)
    {
        var datasets = model.Entity<Dataset>();
        AsJson(datasets.Property(dataset => dataset.Reading));
        AsJson(datasets.Property(dataset => dataset.Warnings));
        datasets.HasIndex(dataset => new { dataset.Workspace, dataset.Id });
        datasets.HasIndex(dataset => new { dataset.Workspace, dataset.IdempotencyKey }).IsUnique();

        // An upload gets its version last, so that two under one name do not wait for each other's blocks.
        datasets
            .HasIndex(dataset => new
            {
                dataset.Workspace,
                dataset.Name,
                dataset.Version,
            })
            .IsUnique()
            .HasFilter("version > 0");

        model.Entity<DatasetName>().HasKey(name => new { name.Workspace, name.Name });
        model.Entity<SampleList>().HasKey(list => list.DatasetId);
        model.Entity<StoredVariable>().HasKey(variable => new { variable.DatasetId, variable.Position });
        model.Entity<StoredBlock>().HasKey(block => new { block.DatasetId, block.First });
        datasets.HasOne<SampleList>().WithOne().HasForeignKey<SampleList>(list => list.DatasetId);
        datasets.HasMany<StoredVariable>().WithOne().HasForeignKey(variable => variable.DatasetId);
        datasets.HasMany<StoredBlock>().WithOne().HasForeignKey(block => block.DatasetId);
        model.Entity<NameBucket>().HasKey(bucket => new { bucket.DatasetId, bucket.Bucket });
        model.Entity<DatasetProfile>().HasKey(profile => profile.DatasetId);
        datasets.HasMany<NameBucket>().WithOne().HasForeignKey(bucket => bucket.DatasetId);
        datasets.HasOne<DatasetProfile>().WithOne().HasForeignKey<DatasetProfile>(profile => profile.DatasetId);
        model.Entity<StoredCheck>().HasKey(check => check.DatasetId);
        AsJson(model.Entity<StoredCheck>().Property(check => check.Picture));
        datasets.HasOne<StoredCheck>().WithOne().HasForeignKey<StoredCheck>(check => check.DatasetId);
        datasets.HasMany<Job>().WithOne().HasForeignKey(job => job.DatasetId).OnDelete(DeleteBehavior.NoAction);
    }

    private static void MapJobs(ModelBuilder model)
    {
        var jobs = model.Entity<Job>();
        jobs.HasDiscriminator<string>("kind")
            .HasValue<Screening>("screening")
            .HasValue<Refinement>("refinement")
            .HasValue<Batch>("batch")
            .HasValue<Enrichment>("enrichment")
            .HasValue<Combination>("combination");
        jobs.Property<string>("kind").HasMaxLength(20);
        AsJson(jobs.Property(job => job.Warnings));
        jobs.HasIndex(job => new { job.Workspace, job.Id });
        jobs.HasIndex(job => job.Workspace).HasFilter("finished_at IS NULL");
        jobs.HasIndex(job => new { job.Workspace, job.IdempotencyKey }).IsUnique();
        jobs.HasIndex(job => job.ScheduleId);
        jobs.HasIndex(job => job.CallbackDueAt).HasFilter("callback_due_at IS NOT NULL");
        jobs.HasMany<StoredFinding>().WithOne().HasForeignKey(finding => finding.JobId);
        // Backups find a table by its name, so this one keeps that of format 2, in which the samples' measures were the only finding.
        model.Entity<StoredFinding>().ToTable("sample_measures").Property(finding => finding.Name).HasDefaultValue(SampleColumns.Finding);
        model.Entity<JobInput>().HasKey(input => new { input.JobId, input.InputId });
        jobs.HasMany<JobInput>().WithOne().HasForeignKey(input => input.JobId);
        jobs.HasMany<JobInput>().WithOne().HasForeignKey(input => input.InputId).OnDelete(DeleteBehavior.NoAction);
        jobs.HasMany<Shard>().WithOne().HasForeignKey(shard => shard.JobId);
        jobs.ToTable(table =>
        {
            table.HasCheckConstraint("ended_jobs_have_an_end", "(status IN ('Queued', 'Running')) = (finished_at IS NULL)");
            table.HasCheckConstraint("pending_shards_in_range", "pending_shards BETWEEN 0 AND shards");
        });

        var screenings = model.Entity<Screening>();
        AsJson(screenings.Property(screening => screening.Request).HasColumnName("request"));
        AsJson(screenings.Property(screening => screening.Submitted).HasColumnName("asked"));
        AsJson(screenings.Property(screening => screening.Overview));
        model.Entity<RankedJob>().HasMany<StoredOrder>().WithOne().HasForeignKey(order => order.ScreeningId);
        model.Entity<RankedJob>().HasMany<StoredPage>().WithOne().HasForeignKey(page => page.ScreeningId);

        var refinements = model.Entity<Refinement>();
        AsJson(refinements.Property(refinement => refinement.Settings));
        AsJson(refinements.Property(refinement => refinement.Model));
        AsJson(refinements.Property(refinement => refinement.HeldOut));
        screenings.HasMany<Refinement>().WithOne().HasForeignKey(refinement => refinement.ScreeningId);

        var batches = model.Entity<Batch>();
        AsJson(batches.Property(batch => batch.Request).HasColumnName("batch_request"));
        AsJson(batches.Property(batch => batch.Members));
        batches.HasMany<Screening>().WithOne().HasForeignKey(screening => screening.BatchId).OnDelete(DeleteBehavior.Cascade);

        var shards = model.Entity<Shard>();
        shards.HasIndex(shard => shard.DueAt).HasFilter("due_at IS NOT NULL");
        shards.ToTable(table => table.HasCheckConstraint("held_shards_have_a_lease", "NOT is_held OR due_at IS NOT NULL"));

        // Not unique: a frozen worker's uncommitted pages would block those of the worker that took over.
        model.Entity<StoredPage>().HasIndex(page => new { page.ScreeningId, page.FirstRank });
        model
            .Entity<StoredOrder>()
            .HasIndex(order => new
            {
                order.ScreeningId,
                order.Key,
                order.First,
            });
    }

    private static void MapFollowUps(ModelBuilder model)
    {
        var collections = model.Entity<SetCollection>();
        AsJson(collections.Property(collection => collection.Warnings));
        collections.HasIndex(collection => new { collection.Workspace, collection.Id });
        collections.HasIndex(collection => new { collection.Workspace, collection.IdempotencyKey }).IsUnique();
        model.Entity<SetContent>().HasKey(content => content.CollectionId);
        collections.HasOne<SetContent>().WithOne().HasForeignKey<SetContent>(content => content.CollectionId);

        var enrichments = model.Entity<Enrichment>();
        enrichments.Property(enrichment => enrichment.ScreeningId).HasColumnName("enriched_id");
        enrichments.HasIndex(enrichment => enrichment.ScreeningId);
        AsJson(enrichments.Property(enrichment => enrichment.Request).HasColumnName("enrichment_request"));
        AsJson(enrichments.Property(enrichment => enrichment.Matches));
        enrichments.Property(enrichment => enrichment.Summary).HasColumnName("summary");
        collections.HasMany<Enrichment>().WithOne().HasForeignKey(enrichment => enrichment.SetsId).OnDelete(DeleteBehavior.NoAction);
        model.Entity<Refinement>().Property(refinement => refinement.ScreeningId).HasColumnName("screening_id");
        AsJson(model.Entity<Screening>().Property(screening => screening.FollowUp));
        model.Entity<Screening>().HasIndex(screening => screening.Status).HasFilter("follow_up IS NOT NULL");

        var combinations = model.Entity<Combination>();
        AsJson(combinations.Property(combination => combination.Request).HasColumnName("combination_request"));
        AsJson(combinations.Property(combination => combination.Studies));
        combinations.Property(combination => combination.Summary).HasColumnName("summary");
    }

    // The values are immutable, so comparing references is enough to see a change.
    private static void AsJson<T>(PropertyBuilder<T> property) =>
        property
            .HasColumnType("jsonb")
            .HasConversion(value => Json.Write(value), json => Json.Read<T>(json), ValueComparer.CreateDefault<T>(false));
}
