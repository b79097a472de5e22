using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Caching.Memory;
using RobustScreening.Api.Datasets;
using RobustScreening.Api.Hosting;
using RobustScreening.Api.Http;
using RobustScreening.Api.Jobs;
using RobustScreening.Api.Screenings;
using RobustScreening.Domain;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;
using RobustScreening.Engine.Results;
using RobustScreening.Infrastructure;
using RobustScreening.Infrastructure.Datasets;
using RobustScreening.Infrastructure.Results;
using RobustScreening.Infrastructure.Screenings;

namespace RobustScreening.Api.Commands;

/// <summary>
/// A screening that nothing will be kept of needs no database, no queue and no HTTP, and starting those would take most of
/// the command's time. It prints and saves what the service would.
/// </summary>
internal static class DirectScreen
{
    // All its scores are in memory at once, and the service's are not.
    private const long MostBytes = 100_000_000;

    private static readonly string[] ServiceSettings = ["Limits", "OTEL_EXPORTER"];

    /// <summary>False wherever something that only the service has was asked for.</summary>
    /// <param name="lengths">Of the files; 0 for a pipe, which could bring any amount.</param>
    public static bool Takes(JsonObject request, long[] lengths) =>
        lengths.Sum() <= MostBytes
        && lengths.Length <= Upload.MostTables
        && !lengths.Contains(0)
        && request["callbackUrl"] is null
        && DatabaseChoice.Named is null
        && !Environment.GetEnvironmentVariables().Keys.Cast<string>().Any(IsServiceSetting);

    public static async Task RunAsync(
        ScreenInputs inputs,
        ParseResult arguments,
        JsonObject request,
        string path,
        bool printsJson,
        CancellationToken cancellation
    )
    {
        var limits = new Limits();
        using var cache = new MemoryCache(new MemoryCacheOptions());
        try
        {
            // Reading the request is mostly compiling, which a second core does while this one reads the files.
            var reading = Task.Run(() => JsonBody.Read<ScreeningRequest>(JsonElement.Parse(request.ToJsonString())), cancellation);
            using var held = await ReadAsync(inputs, arguments, limits, cache, cancellation);
            ScreenOutput.TellOf(DatasetView.Of(held.Dataset));
            var direct = new DirectScreening(held, limits, cache, cancellation);
            await direct.SubmitAsync(await reading);
            await Terminal.WithProgressAsync("Screening", report => RankAsync(direct, report));
            var top = await SaveAsync(direct, path, cancellation);
            if (printsJson)
            {
                Console.WriteLine(Json.Write(ScreeningView.Of(direct.Screening)));
            }
            else
            {
                ScreenOutput.Print(top, isBatch: false);
            }

            Terminal.Tell($"{direct.Screening.Overview!.Summary} All results are in {path}.", direct.Screening.Warnings);
        }
        catch (RefusalException refusal)
        {
            throw new CommandException(ExitCodes.Refused, refusal.Message + Terminal.Remedies(refusal.Remedies));
        }
    }

    private static bool IsServiceSetting(string name) =>
        Array.Exists(ServiceSettings, start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    private static async Task<HeldDataset> ReadAsync(
        ScreenInputs inputs,
        ParseResult arguments,
        Limits limits,
        MemoryCache cache,
        CancellationToken cancellation
    )
    {
        var query = QueryOptions.Bind<UploadQuery>(inputs.Options(arguments));
        query.CheckedName();
        var options = query.ToOptions();
        using var upload = await inputs.ReceiveAsync(arguments, limits, cancellation);
        return HeldDataset.Read(upload.Files, options, limits, cache, cancellation);
    }

    private static async Task<Screening> RankAsync(DirectScreening direct, Action<double> report)
    {
        try
        {
            await direct.RankAsync(report);
            return direct.Screening;
        }
        catch (Exception fault) when (fault is ScreeningException or RefusalException)
        {
            throw new CommandException(ExitCodes.Failed, $"The screening {direct.Screening.Id} ended as failed. {fault.Message}");
        }
    }

    /// <returns>The first results.</returns>
    private static async Task<List<TopResult>> SaveAsync(DirectScreening direct, string path, CancellationToken cancellation)
    {
        var format = Download.Formats.Single(format => $".{format.Extension}" == Path.GetExtension(path));
        var top = new List<TopResult>();
        ResultRow Note(ResultRow row)
        {
            if (top.Count < ScreenOutput.Shown)
            {
                top.Add(
                    new(
                        row.Rank,
                        row.Index,
                        row.Feature,
                        row[Columns.Utility],
                        row[Columns.Spearman],
                        row[Columns.PValue],
                        row[Columns.QValue],
                        row[Columns.Effect],
                        null
                    )
                );
            }

            return row;
        }

        await WholeFile.WriteAsync(path, File.Create, file =>
            direct.FinishAsync(rows => format.WriteAsync(file, ResultKinds.Exported(direct.Screening), rows.Select(Note), cancellation))
        );
        return top;
    }
}
