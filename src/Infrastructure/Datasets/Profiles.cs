using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain.Datasets;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Quality;
using RobustScreening.Infrastructure.Database;

namespace RobustScreening.Infrastructure.Datasets;

internal sealed class Profiles(AppDbContext db, DatasetReader datasets)
{
    private const long MostBytesForAQuickPass = 50_000_000;

    /// <summary>Null for a large dataset of format 1 that has none yet: a submission does not wait for a pass over it.</summary>
    public async Task<DatasetProfile?> FindAsync(Dataset dataset, CancellationToken cancellation) =>
        dataset.StoredBytes <= MostBytesForAQuickPass ? await GetAsync(dataset, cancellation) : await StoredAsync(dataset, cancellation);

    public async Task<DatasetProfile> GetAsync(Dataset dataset, CancellationToken cancellation) =>
        await StoredAsync(dataset, cancellation) ?? await AddToOldDatasetAsync(dataset, cancellation);

    private Task<DatasetProfile?> StoredAsync(Dataset dataset, CancellationToken cancellation) =>
        db.DatasetProfiles.AsNoTracking().SingleOrDefaultAsync(profile => profile.DatasetId == dataset.Id, cancellation);

    private async Task<DatasetProfile> AddToOldDatasetAsync(Dataset dataset, CancellationToken cancellation)
    {
        var builder = new Profiler(new FeatureSet(dataset.Features, dataset.Samples));
        using var source = (await datasets.SourcesAsync(dataset, cancellation))();
        for (var index = 0; index < dataset.Features; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            builder.Add(source.BlockOf(index), index);
        }

        var profile = DatasetProfile.Of(dataset.Id, builder.Profile);
        await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO dataset_profiles (dataset_id, totals, gaps, density, count_share, largest, negatives)
            VALUES ({dataset.Id}, {profile.Totals}, {profile.Gaps}, {profile.Density}, {profile.CountShare}, {profile.Largest}, {profile.Negatives})
            ON CONFLICT DO NOTHING
            """,
            cancellation
        );
        return profile;
    }
}
