using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Datasets;

/// <summary>
/// The check of a dataset's samples. It is made when it is first asked for, so that no upload waits for it, and
/// then kept.
/// </summary>
internal sealed class SampleChecks(AppDbContext db, DatasetReader datasets)
{
    // A page asks for the list and three plots at once. They take turns, so that one makes the check and the others find it.
    private static readonly SemaphoreSlim[] Turns = [.. Enumerable.Range(0, 4).Select(_ => new SemaphoreSlim(1))];

    public async Task<StoredCheck> GetAsync(Dataset dataset, CancellationToken cancellation)
    {
        if (await FindAsync(dataset, cancellation) is { } stored)
        {
            return stored;
        }

        var turn = Turns[(uint)dataset.Id.GetHashCode() % Turns.Length];
        await turn.WaitAsync(cancellation);
        try
        {
            return await FindAsync(dataset, cancellation) ?? await MakeAsync(dataset, cancellation);
        }
        finally
        {
            turn.Release();
        }
    }

    private Task<StoredCheck?> FindAsync(Dataset dataset, CancellationToken cancellation) =>
        db.SampleChecks.AsNoTracking().SingleOrDefaultAsync(check => check.DatasetId == dataset.Id, cancellation);

    private async Task<StoredCheck> MakeAsync(Dataset dataset, CancellationToken cancellation)
    {
        using var source = (await datasets.SourcesAsync(dataset, cancellation))();
        var (detected, oddness, picture) = SampleCheck.Of(new FeatureSet(dataset.Features, dataset.Samples), source, cancellation);
        await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO sample_checks (dataset_id, detected, oddness, picture)
            SELECT id, {detected}, {oddness}::float8[], {Json.Write(picture)}::jsonb FROM datasets WHERE id = {dataset.Id} FOR KEY SHARE
            ON CONFLICT DO NOTHING
            """,
            cancellation
        );
        return new StoredCheck(dataset.Id, detected, oddness, picture);
    }
}
