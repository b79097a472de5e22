using System.CommandLine;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;

namespace RobustScreening.Api.Commands;

internal static class DemoCommand
{
    public static Command Create()
    {
        var data = CommandLine.Data();
        var command = new Command(
            "demo",
            "Screens a simulated study through the API, the queue and the database, and prints the ranking beside the truth."
        )
        {
            data,
        };
        command.SetAction(
            async (arguments, stopping) =>
            {
                await OwnService.RunAsync(arguments.GetValue(data), onlyScreens: true, client => RunAsync(client, stopping), stopping);
                return ExitCodes.Success;
            }
        );
        return command;
    }

    private static async Task RunAsync(ApiClient client, CancellationToken cancellation)
    {
        Console.WriteLine(
            $"A simulated study: {DemoStudy.Samples} patients and {DemoStudy.Genes:N0} genes, with heavy tails and outliers."
        );
        Console.WriteLine(
            $"{DemoStudy.Drivers.Count} genes drive the outcome. {DemoStudy.Confounded} others only follow age, as the outcome does.\n"
        );
        using var table = new StringContent(DemoStudy.Csv());
        var dataset = await client.UploadAsync(table, QueryString.Create("name", "demo"), cancellation);
        try
        {
            var plain = new ScreeningRequest
            {
                DatasetId = dataset.Id,
                Response = "outcome",
                Exclude = ["age"],
                Inference = new(InferenceMethod.None),
            };
            var unadjusted = await client.TopAsync(
                (await client.ScreenAsync(plain, _ => { }, cancellation)).Id,
                DemoStudy.Genes,
                cancellation
            );
            var request = plain with
            {
                Exposures = ["age"],
                Exclude = null,
                Symmetric = false,
                Inference = new(InferenceMethod.WildBootstrap, 1999),
            };
            var screening = await Terminal.WithProgressAsync("Screening", report => client.ScreenAsync(request, report, cancellation));
            var top = await client.TopAsync(screening.Id, 10, cancellation);

            Console.WriteLine(
                $"\nAdjusted for age ({screening.Request.Method}), with wild-bootstrap p-values, "
                    + $"in {(screening.FinishedAt - screening.CreatedAt)!.Value.TotalSeconds:0.0} s:\n"
            );
            Terminal.PrintTable(
                ["rank", "gene", "utility", "spearman", "p", "truth", "rank if age is ignored"],
                top.Select(row =>
                    new[]
                    {
                        $"{row.Rank}",
                        row.Feature,
                        Terminal.Number(row.Utility, "0.0000"),
                        Terminal.Number(row.Spearman, "+0.00;-0.00"),
                        Terminal.Number(row.PValue, "0.0000"),
                        DemoStudy.Truth(row.Feature),
                        $"{unadjusted.Single(other => other.Index == row.Index).Rank}",
                    }
                )
            );
            Console.WriteLine(
                $"\nThe top 10 hold {top.Count(row => DemoStudy.Drivers.ContainsKey(row.Feature))} of the drivers; "
                    + $"with age ignored they hold {unadjusted.Take(10).Count(row => DemoStudy.Drivers.ContainsKey(row.Feature))}."
            );
        }
        finally
        {
            await client.DeleteAsync("datasets", dataset.Id);
        }
    }
}
