using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Api.Access;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure.Jobs;
using RobustScreening.Infrastructure.Results;

namespace RobustScreening.Api.Screenings;

[Description("A rank is null where that screening has no feature of the name. Of features that share a name, the best counts.")]
internal sealed record Move(string Feature, int? Rank, int? PreviousRank, Direction? Direction, Direction? PreviousDirection);

[Description("Two selections, compared by feature name, so that the datasets may differ.")]
internal sealed record Changes(Guid Since, IReadOnlyList<Move> Entered, IReadOnlyList<Move> Left, IReadOnlyList<Move> Stayed)
{
    private sealed record Standing(int Rank, Direction? Direction);

    [Description("Those of 'stayed' whose direction is now the opposite.")]
    public IReadOnlyList<Move> Turned =>
        [.. Stayed.Where(move => move is { Direction: not null, PreviousDirection: not null } && move.Direction != move.PreviousDirection)];

    public static async Task<Changes> GetAsync(
        Guid id,
        [FromQuery, Description("The earlier screening.")] Guid since,
        Workspace workspace,
        JobStore jobs,
        ResultStore store,
        CancellationToken cancellation
    )
    {
        var current = await jobs.FindSucceededAsync<Screening>(workspace.Name, id, cancellation);
        var earlier = await jobs.FindSucceededAsync<Screening>(workspace.Name, since, cancellation);
        async Task<List<string>> SelectedAsync(Screening screening) =>
            await store.ReadSelectedAsync(screening, cancellation).Select(row => row.Feature).Distinct().ToListAsync(cancellation);
        var now = await SelectedAsync(current);
        var then = await SelectedAsync(earlier);

        HashSet<string> either = [.. now, .. then];
        ValueTask<Dictionary<string, Standing>> StandingsAsync(Screening screening) =>
            store
                .ReadAllAsync(screening, cancellation)
                .Where(row => either.Contains(row.Feature))
                .DistinctBy(row => row.Feature)
                .Take(either.Count)
                .ToDictionaryAsync(row => row.Feature, row => new Standing(row.Rank, row.Direction), cancellationToken: cancellation);
        var standings = await StandingsAsync(current);
        var previous = await StandingsAsync(earlier);
        Move[] Moves(IEnumerable<string> names) =>
            [
                .. from name in names
                let after = standings.GetValueOrDefault(name)
                let before = previous.GetValueOrDefault(name)
                select new Move(name, after?.Rank, before?.Rank, after?.Direction, before?.Direction),
            ];
        return new Changes(since, Moves(now.Except(then)), Moves(then.Except(now)), Moves(now.Intersect(then)));
    }
}
