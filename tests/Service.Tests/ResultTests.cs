using System.Globalization;
using Parquet.Serialization;

namespace RobustScreening.Service.Tests;

public class ResultTests : IClassFixture<TestBed>
{
    [Fact]
    public async Task Results_can_be_paged_searched_and_narrowed_to_the_selected()
    {
        var screening = await OpenService.ScreenAsync(
            await OpenService.UploadAsync(new SimulatedTable(40, 2_500).Bytes),
            """{"response": "y", "select": {"top": 1200}, "inference": {"method": "none"}}"""
        );
        async Task<IEnumerable<double>> RanksAsync(string query) =>
            (await OpenService.ListAsync($"/v1/screenings/{screening["id"]}/results?{query}")).Select(row => row.Number("rank"));
        static IEnumerable<double> Range(int first, int last) => Enumerable.Range(first, last - first + 1).Select(rank => (double)rank);

        Assert.Equal(Range(1, 2501), await RanksAsync("limit=333"));
        Assert.Equal(Range(1, 1200), await RanksAsync("limit=500&selected=true"));
        Assert.Equal(Range(1201, 2501), await RanksAsync("limit=1000&selected=false"));
        Assert.Equal(11, (await RanksAsync("limit=4&search=G249")).Count());
    }

    [Fact]
    public async Task Exports_keep_tiny_p_values_and_keep_names_from_running_as_formulas()
    {
        string[] names = ["=cmd()", "@a, \"b\"", "-1+1", "naïve"];
        var rows = Enumerable.Range(0, 30).Select(i => $"{i},{i},{i * 7 % 11},{i * 5 % 13},3");
        var dataset = await OpenService.UploadAsync($"y,=cmd(),\"@a, \"\"b\"\"\",-1+1,naïve\n{string.Join('\n', rows)}".Utf8());
        var screening = await OpenService.ScreenAsync(
            dataset,
            """{"response": "y", "inference": {"replicates": 9999999}, "topVariance": 1}"""
        );
        var all = await OpenService.ScreenAsync(dataset, """{"response": "y"}""");
        async Task<Reply> ExportAsync(JsonNode of, string extension) =>
            (await OpenService.SendAsync("GET", $"/v1/screenings/{of["id"]}/results.{extension}")).Checked;

        var (json, lines) = (
            Assert.Single(await OpenService.ResultsAsync(screening)),
            (await ExportAsync(screening, "tsv")).Text.Split('\n')
        );
        Assert.Equal(json.AsObject().Select(field => field.Key).Except(["annotations"]), lines[0].Split('\t'));
        Assert.Equal(
            [json.Number("utility"), 1, 1e-7, 1e-7],
            lines[1].Split('\t')[3..7].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
        );

        var csv = (await ExportAsync(all, "csv")).Text;
        Assert.All([",'=cmd(),", ",\"'@a, \"\"b\"\"\",", ",'-1+1,", "4,4,naïve,,,,,,,,false,30,constant,,,,,,30"], cell =>
            Assert.Contains(cell, csv)
        );
        var results = await OpenService.ResultsAsync(all);
        Assert.Equal(names, results.OrderBy(row => row.Number("index")).Select(row => row.Text("feature")));
        var parquet = await ParquetSerializer.DeserializeUntypedAsync(new MemoryStream((await ExportAsync(all, "parquet")).Bytes));
        Assert.Equal(json.AsObject().Select(field => field.Key).Except(["annotations"]), parquet.Schema.Fields.Select(field => field.Name));
        Assert.Equal(
            results.Select(row => (row.Text("feature"), (double?)row["pValue"])),
            parquet.Data.Select(row => ($"{row["feature"]}", (double?)row.GetValueOrDefault("pValue")))
        );
    }

    [Fact]
    public async Task Changes_name_what_entered_and_left_the_selection()
    {
        async Task<JsonNode> TopTwoAsync(string header) =>
            await OpenService.ScreenAsync(
                await OpenService.UploadAsync(
                    $"{header}\n{string.Join('\n', Enumerable.Range(0, 20).Select(i => $"{i},{i},{i / 4},{i % 3}"))}".Utf8()
                ),
                """{"response": "y", "select": {"top": 2}}"""
            );
        var (earlier, later) = (await TopTwoAsync("y,a,b,c"), await TopTwoAsync("y,b,new,a"));

        var changes = await OpenService.GetAsync($"/v1/screenings/{later["id"]}/changes?since={earlier["id"]}");

        Assert.Equal(
            ["new 2 ", "a 3 1", "b 1 2"],
            new[] { "entered", "left", "stayed" }
                .Select(field => Assert.Single(changes.List(field)))
                .Select(move => $"{move["feature"]} {move["rank"]} {move["previousRank"]}")
        );
    }

    [Fact]
    public async Task A_ranking_of_several_windows_keeps_each_name_with_its_numbers()
    {
        // A feature's mean is its number, and its name and annotation say that too.
        const int Features = 210_000;
        var random = new Random(1);
        var table = new StringBuilder("gene,symbol,a,b,c,d,e,f\ny,response,1,2,3,4,5,6\n");
        int[] offsets = [-3, -2, -1, 1, 2, 3];
        for (var k = 0; k < Features; k++)
        {
            random.Shuffle(offsets);
            table.Append(null, $"g{k},é{k},").AppendJoin(',', offsets.Select(offset => k + offset)).Append('\n');
        }

        var dataset = await OpenService.UploadAsync(table.ToString().Utf8(), "layout=samples-in-columns");
        var id = (await OpenService.ScreenAsync(dataset, """{"response": "y", "method": "rank-trend"}""")).Text("id");

        var rows = (await OpenService.CsvAsync(id)).TrimEnd().Split('\n').Select(line => line.TrimEnd().Split(',')).ToList();
        var mean = Array.IndexOf(rows[0], "mean");
        Assert.Equal(Features + 1, rows.Count);
        Assert.DoesNotContain(rows.Index().Skip(1), row =>
            (row.Item[0], row.Item[2], row.Item[^1]) != ($"{row.Index}", $"g{row.Item[mean]}", $"é{row.Item[mean]}")
        );
        Assert.Equal(rows[^1][2], (await OpenService.GetAsync($"/v1/screenings/{id}/results/{rows[^1][1]}")).Text("feature"));
        Assert.Equal(
            $"g{Features - 1}",
            (await OpenService.GetAsync($"/v1/screenings/{id}/results?sort=-mean&limit=1")).List("items")[0].Text("feature")
        );
    }

    [Fact]
    public async Task Results_sort_by_any_number_and_export_for_GSEA()
    {
        var screening = await OpenService.ScreenAsync(
            await OpenService.UploadAsync(new SimulatedTable(40, 30).Bytes),
            """{"response": "y", "method": "rank-trend"}"""
        );
        var path = $"/v1/screenings/{screening["id"]}/results";
        var rows = await OpenService.ResultsAsync(screening);

        Assert.Equal(
            rows.OrderByDescending(row => row.Number("effect")).Select(row => row.Text("feature")),
            (await OpenService.ListAsync($"{path}?sort=-effect&limit=7")).Select(row => row.Text("feature"))
        );
        Assert.Equal(
            string.Concat(
                rows.OrderByDescending(row => row.Number("spearman")).Select(row => $"{row["feature"]}\t{row.Number("spearman")}\n")
            ),
            (await OpenService.SendAsync("GET", $"{path}.rnk")).Checked.Text
        );
        (await OpenService.SendAsync("GET", $"{path}?sort=feature")).AssertProblem(400, "invalid-option", "pValue");
    }
}
