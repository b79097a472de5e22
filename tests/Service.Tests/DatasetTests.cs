using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace RobustScreening.Service.Tests;

public class DatasetTests : IClassFixture<TestBed>
{
    private static readonly byte[] Small = "id,group,a,b\ns1,x,1,\ns2,y,1,\ns3,NA,2.5,\n".Utf8();

    [Fact]
    public async Task An_upload_says_what_was_understood()
    {
        var file = Fixtures.Table("european.csv");

        var reply = await OpenService.SendAsync("POST", "/v1/datasets", file);

        var dataset = reply.Json;
        Assert.Equal((HttpStatusCode.Created, $"/v1/datasets/{dataset["id"]}"), (reply.Status, $"{reply.Message.Headers.Location}"));
        Assert.Equal(
            ["csv", "samples-in-rows", "windows-1252", ";", ",", "sample", "40", "12", Convert.ToHexStringLower(SHA256.HashData(file))],
            new[] { "format", "layout", "encoding", "delimiter", "decimal", "idColumn", "samples", "features", "sha256" }.Select(field =>
                $"{dataset[field]}"
            )
        );
        Assert.Equal("line 1: 'Étude 2024'", $"{Assert.Single(dataset.List("skipped"))}");
        Assert.Equal(reply.Text, (await OpenService.SendAsync("GET", $"/v1/datasets/{dataset["id"]}")).Text);
    }

    [Fact]
    public async Task Uploads_under_one_name_are_its_versions_even_when_they_race()
    {
        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => OpenService.UploadAsync(Small, "name=raced")));

        Assert.Equal(
            [1.0, 2, 3, 4, 5, 6],
            (await OpenService.ListAsync("/v1/datasets?name=raced&limit=4")).Select(dataset => dataset.Number("version")).Order()
        );
    }

    [Fact]
    public async Task Columns_have_their_types_and_counts_and_can_be_searched()
    {
        var id = await OpenService.UploadAsync(Small);

        var columns = await OpenService.ListAsync($"/v1/datasets/{id}/columns?limit=1");

        Assert.Equal(
            ["group text 1 2", "a numeric 0 2", "b numeric 3 0"],
            columns.Select(column => $"{column["name"]} {column["type"]} {column["missing"]} {column["distinct"]}")
        );
        Assert.Equal("group", Assert.Single(await OpenService.ListAsync($"/v1/datasets/{id}/columns?search=ROU")).Text("name"));
    }

    [Fact]
    public async Task A_table_of_many_blocks_keeps_every_feature_in_both_layouts()
    {
        var table = new SimulatedTable(300, 4_000);
        using var turned = new MemoryStream();
        table.Write(turned, isTurned: true);
        const string Request = """{"response": "y", "inference": {"method": "none"}}""";

        var byRows = await OpenService.ScreenAsync(await OpenService.UploadAsync(table.Bytes), Request);
        var byColumns = await OpenService.ScreenAsync(
            await OpenService.UploadAsync(turned.ToArray(), "layout=samples-in-columns"),
            Request
        );

        Assert.Equal(await OpenService.CsvAsync(byRows.Text("id")), await OpenService.CsvAsync(byColumns.Text("id")));
        Assert.Equal(["g0", "g1", "z"], (await OpenService.ResultsAsync(byRows)).Take(3).Select(row => row.Text("feature")).Order());
    }

    [Fact]
    public async Task A_dataset_with_screenings_goes_only_with_cascade()
    {
        var id = await OpenService.UploadAsync(new SimulatedTable(30, 5).Bytes);
        var screening = await OpenService.ScreenAsync(id, """{"response": "y"}""");

        (await OpenService.SendAsync("DELETE", $"/v1/datasets/{id}")).AssertProblem(409, "dataset-in-use", "cascade=true");
        Assert.Equal(HttpStatusCode.NoContent, (await OpenService.SendAsync("DELETE", $"/v1/datasets/{id}?cascade=true")).Status);

        (await OpenService.SendAsync("GET", $"/v1/screenings/{screening["id"]}")).AssertProblem(404, "not-found");
        Assert.Equal(
            0,
            await OpenCluster.CountAsync($"feature_blocks WHERE dataset_id = '{id}'")
                + await OpenCluster.CountAsync($"result_pages WHERE screening_id = '{screening["id"]}'")
        );
    }

    [Theory]
    [InlineData("layuot=samples-in-rows", 400, "unknown-option", "'layout'")]
    [InlineData("layout=wide", 400, "invalid-option", "samples-in-columns")]
    [InlineData("name=%00", 400, "invalid-option", "'name'")]
    [InlineData("idColumn=ID", 422, "unknown-column", "'id'")]
    [InlineData("sheet=Data", 422, "unknown-sheet", "no workbook")]
    public async Task A_bad_option_is_refused_by_name(string query, int status, string code, string mention) =>
        (await OpenService.SendAsync("POST", $"/v1/datasets?{query}", Small)).AssertProblem(status, code, mention);

    [Theory]
    [InlineData("--b\r\nContent-Disposition: form-data; name=\"table\"\r\n\r\nx\r\n--b--\r\n", "'table'")]
    [InlineData("--b\r\nContent-Disposition: form-data; name=\"samples\"\r\n\r\nx\r\n--b--\r\n", "no part called 'file'")]
    [InlineData("--b\r\nContent-Disposition: form-data; name=\"file\"\r\n\r\na,b\n1,2", "cut off")]
    public async Task A_bad_form_is_refused(string body, string mention)
    {
        var form = new StringContent(body) { Headers = { ContentType = MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b") } };

        (await OpenService.SendAsync("POST", "/v1/datasets", form)).AssertProblem(400, "invalid-form", mention);
    }

    [SkippableFact]
    public async Task An_upload_that_is_cut_off_or_refused_leaves_nothing_behind()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The service's open files are read from /proc.");
        await using var cluster = await NewClusterAsync();
        using var temp = new Scratch();
        var api = await cluster.ServeAsync(0, ("TMPDIR", temp.Folder), ("DOTNET_EnableDiagnostics", "0"), ("Limits__StoredBytes", "1000"));
        int OpenTempFiles() =>
            Directory
                .GetFiles($"/proc/{cluster.LastStarted.Id}/fd")
                .Count(link => new FileInfo(link) is { Exists: true, LinkTarget: { } target } && target.Contains(temp.Folder));

        using (var socket = new TcpClient(api.Address.Host, api.Address.Port))
        {
            await socket
                .GetStream()
                .WriteAsync(
                    $"POST /v1/datasets HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999\r\n\r\n{Encoding.UTF8.GetString(Small)}".Utf8()
                );
            await Eventually.HoldsAsync(() => Task.FromResult(OpenTempFiles() == 1));
        }

        (await api.SendAsync("POST", "/v1/datasets", Fixtures.Table("ragged.csv"))).AssertProblem(422, "ragged-row", "18");
        (await api.SendAsync("POST", "/v1/datasets", Fixtures.Table("cohort.csv"))).AssertProblem(
            413,
            "storage-quota",
            "Limits:StoredBytes"
        );

        await Eventually.HoldsAsync(() => Task.FromResult(OpenTempFiles() == 0));
        Assert.Empty(Directory.GetFileSystemEntries(temp.Folder));
        Assert.Equal(
            0,
            await cluster.CountAsync("datasets") + await cluster.CountAsync("feature_blocks") + await cluster.CountAsync("variables")
        );
    }
}
