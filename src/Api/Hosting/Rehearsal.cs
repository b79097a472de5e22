using System.Text;
using Microsoft.EntityFrameworkCore;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Jobs;
using RobustScreening.Domain.Screenings;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Database;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Files;
using RobustScreening.Infrastructure.Jobs;
using Serilog.Context;

namespace RobustScreening.Api.Hosting;

/// <summary>
/// A process's first job would spend over a second compiling queries and code. So it first screens a small table of
/// noise, in a workspace that no key can name, and deletes it. Neither logs nor metrics show it.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Also the property by which its lines are kept out of the log.</summary>
    public const string Name = Origin.Rehearsal;

    private const int Samples = 256;
    private const int Features = 40;
    private const string Request =
        """{"response": "group", "compare": {"case": ["a"]}, "exposures": ["f0", "f1", "site"], "method": "auto"}""";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <param name="screenings">Some of the framework compiles a thing only when it is used for the second time.</param>
    public static async Task RunAsync(WebApplication app, int screenings, CancellationToken stopping)
    {
        var services = app.Services;
        services.GetRequiredService<Workers>().Start();
        services.GetRequiredService<OwnRequests>().Build(app);
        using var quiet = LogContext.PushProperty(Name, true);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(Patience);
        var own = Guid.NewGuid().ToString();
        try
        {
            try
            {
                await ScreenAsync(services, own, screenings, patience.Token);
            }
            finally
            {
                await DeleteAsync(services, own);
            }
        }
        catch (Exception) when (!stopping.IsCancellationRequested)
        {
            // A low limit or a busy database only makes the first job slower.
        }
    }

    private static async Task ScreenAsync(IServiceProvider services, string name, int screenings, CancellationToken cancellation)
    {
        await using var scope = services.CreateAsyncScope();
        T Get<T>()
            where T : notnull => scope.ServiceProvider.GetRequiredService<T>();
        using var table = await ReceivedFile.FromAsync(new MemoryStream(Table()), Get<Limits>(), cancellation);
        var dataset = await Get<DatasetWriter>()
            .CreateAsync(Name, name, new UploadedFiles([table]), new UploadOptions(), null, cancellation);
        var request = Json.Write(Json.Read<ScreeningRequest>(Request) with { DatasetId = dataset.Id });
        var routes = Get<OwnRequests>();
        for (var done = 0; done < screenings; done++)
        {
            // A first job finds no block in memory.
            Get<BlockCache>().Remove(dataset, first: 0);
            var job = await routes.SendAsync(new(Name), "POST", "/v1/screenings", default, request, cancellation);

            // Where another process's worker takes it, this one's first job is only slower.
            while (job["finishedAt"] is null)
            {
                job = await routes.SendAsync(
                    new(Name),
                    "GET",
                    $"/v1/screenings/{(Guid)job["id"]!}",
                    new QueryString("?wait=0.03"),
                    "",
                    cancellation
                );
            }
        }
    }

    /// <summary>Also what a process left that died in its rehearsal.</summary>
    private static async Task DeleteAsync(IServiceProvider services, string name)
    {
        await using var scope = services.CreateAsyncScope();
        await scope
            .ServiceProvider.GetRequiredService<AppDbContext>()
            .Database.ExecuteSqlAsync(
                $"""
                WITH ended AS (SELECT id FROM datasets WHERE workspace = {Name} AND (name = {name} OR created_at < now() - {12
                    * Patience})),
                    screenings AS (DELETE FROM jobs WHERE dataset_id IN (SELECT id FROM ended)),
                    names AS (DELETE FROM dataset_names WHERE workspace = {Name})
                DELETE FROM datasets WHERE id IN (SELECT id FROM ended)
                """
            );
    }

    private static byte[] Table()
    {
        var random = new Random(1);
        string Cells(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, Features).Select(cell));
        var rows = Enumerable
            .Range(0, Samples)
            .Select(sample =>
                $"s{sample},{(sample % 2 == 0 ? 'a' : 'b')},site{random.Next(3)},{Cells(_ => $"{10 * random.NextDouble():F4}")}"
            );
        return Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend($"id,group,site,{Cells(feature => $"f{feature}")}")));
    }
}
