namespace RobustScreening.Service.Tests.Harness;

internal static class Tables
{
    /// <summary>A CSV with a row for each of the samples s0, s1, …, and a column for each function of a sample's number.</summary>
    public static byte[] Of(int samples, params IEnumerable<(string Name, Func<int, object?> Cell)> columns)
    {
        var all = columns.ToList();
        var rows = Enumerable.Range(0, samples).Select(i => string.Join(',', all.Select(column => column.Cell(i)).Prepend($"s{i}")));
        return string.Join('\n', rows.Prepend(string.Join(',', all.Select(column => column.Name).Prepend("id")))).Utf8();
    }

    /// <summary>The features g0, g1, …, from their own number and the sample's.</summary>
    public static IEnumerable<(string, Func<int, object?>)> Features(int count, Func<int, int, object?> cell) =>
        Enumerable.Range(0, count).Select(j => ($"g{j}", (Func<int, object?>)(i => cell(j, i))));

    public static string[] Codes(this JsonNode job) => [.. job.List("warnings").Select(warning => warning.Text("code"))];

    public static JsonNode Warning(this JsonNode job, string code) =>
        Assert.Single(job.List("warnings"), warning => warning.Text("code") == code);

    /// <summary>The request with a warning's suggestion laid over it.</summary>
    public static string Following(this JsonNode warning, string request)
    {
        var fields = JsonNode.Parse(request)!;
        foreach (var (name, value) in warning["suggestion"]!.AsObject())
        {
            fields[name] = value?.DeepClone();
        }

        return fields.ToJsonString();
    }
}
