using System.Text.RegularExpressions;

namespace RobustScreening.Service.Tests;

/// <summary>With no server, a plain screening runs within the command. It must print, save and refuse what the service does.</summary>
public class DirectScreenTests : IClassFixture<TestBed>
{
    private static readonly string[] OwnFields = ["id", "createdAt", "startedAt", "finishedAt"];

    [Theory]
    [InlineData(0, "genes-in-rows.tsv --samples sheet.csv --response y --exposure AGE --option Missing=-99 --option missing=-98")]
    [InlineData(0, "cohort.csv --response y --exclude age --method rank-trend --top 3 --label mine --json")]
    [InlineData(2, "cohort.csv --response yy")]
    [InlineData(2, "cohort.csv --response y --option layuot=samples-in-rows")]
    [InlineData(2, "ragged.csv --response y")]
    [InlineData(2, """cohort.csv --request {"response":"y","exposure":["age"]}""")]
    [InlineData(1, "cohort.csv --response y --method rank-trend --min-mean 1e9")]
    public async Task It_does_what_the_service_does_and_starts_no_database(int exitCode, string line)
    {
        using var scratch = new Scratch();
        var tables = Path.Combine(Fixtures.Folder, "reference", "tables");
        var words = line.Split(' ').Select(word => File.Exists(Path.Combine(tables, word)) ? Path.Combine(tables, word) : word);
        async Task<(int ExitCode, string Output, string Errors, string? Saved)> RunAsync(params string[] more)
        {
            var ended = await ProgramProcess.RunAsync(null, ["screen", .. words, "--output", scratch["out.csv"], .. more]);
            var saved = File.Exists(scratch["out.csv"]) ? File.ReadAllText(scratch["out.csv"]) : null;
            File.Delete(scratch["out.csv"]);
            return (ended.ExitCode, WithoutOwn(ended.Output), WithoutOwn(ended.Errors), saved);
        }

        var direct = await RunAsync("--data", scratch["database"]);

        Assert.True(direct.ExitCode == exitCode, direct.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
        Assert.Equal(await RunAsync("--server", $"{OpenService.Address}"), direct);
    }

    [Fact]
    public async Task A_limit_that_is_set_is_not_passed_over()
    {
        using var scratch = new Scratch();
        var table = Path.Combine(Fixtures.Folder, "reference", "tables", "cohort.csv");

        var (exitCode, _, errors) = await ProgramProcess.RunAsync(
            null,
            ["screen", table, "--response", "y", "--output", scratch["out.csv"], "--data", scratch["database"]],
            ("Limits__Samples", "10")
        );

        Assert.Equal(2, exitCode);
        Assert.Contains("Limits:Samples", errors);
    }

    /// <summary>Leaves out IDs, times and progress.</summary>
    private static string WithoutOwn(string text)
    {
        if (text.StartsWith('{'))
        {
            var job = JsonNode.Parse(text)!.AsObject();
            Assert.All(OwnFields, field => Assert.NotNull(job[field]));
            Array.ForEach(OwnFields, field => job.Remove(field));
            text = job.ToJsonString();
        }

        return Regex.Replace(text, @"[0-9a-f]{8}-[0-9a-f-]{27}|(Uploading|Screening): \d+%\n", "");
    }
}
