using System.Globalization;
using System.IO.Compression;
using System.Security;
using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files;

namespace RobustScreening.Service.Tests.Files;

/// <summary>A file as the readers understood it.</summary>
internal sealed record Read(
    Reading Reading,
    string[] Ids,
    string[] Names,
    double[][] Features,
    List<Variable> Variables,
    List<Warning> Warnings
)
{
    /// <summary>Such as <c>s1 s2 | a=1 2 | group=x NA</c>: the IDs, the features, and the variables.</summary>
    public string Summary =>
        string.Join(
            " | ",
            [
                string.Join(' ', Ids),
                string.Join(", ", Names.Zip(Features, (name, values) => $"{name}={Spell(values)}")),
                .. Variables.Select(variable =>
                    $"{variable.Name}={(variable.Labels is null ? Spell(variable.Numbers!) : string.Join(' ', variable.Labels.Select(label => label ?? "NA")))}"
                ),
            ]
        );

    public static Read Of(string table, string? sheet = null, UploadOptions? options = null) => Of(table.Utf8(), sheet?.Utf8(), options);

    public Dictionary<string, string> Annotations { get; private init; } = [];

    public static Read Of(byte[] table, byte[]? sheet = null, UploadOptions? options = null, Limits? limits = null) =>
        Of([("", table)], sheet, options, limits);

    public static Read Of(
        (string Name, byte[] Bytes)[] tables,
        byte[]? sheet = null,
        UploadOptions? options = null,
        Limits? limits = null,
        byte[]? features = null
    )
    {
        using var context = new ReadContext(options ?? new(), limits ?? new(), CancellationToken.None);
        ReceivedFile? Receive(byte[]? bytes, string name = "") =>
            bytes is null ? null : new(TempFile.CopyOf(new MemoryStream(bytes), context), "") { Name = name };
        var (read, reading) = Intake.Read(
            new([.. tables.Select(table => Receive(table.Bytes, table.Name)!)], Receive(sheet), Receive(features)),
            context
        );

        return new Read(
            reading,
            [.. read.SampleIds ?? []],
            [.. read.FeatureNames],
            [.. read.ReadFeatures()],
            [.. read.Variables],
            context.Warnings
        )
        {
            Annotations = read.Annotations.ToDictionary(annotation => annotation.Name, annotation => string.Join('|', annotation.Texts)),
        };
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets)
    {
        static string Cell(object? value, int column, int row) =>
            value is null
                ? ""
                : $"<c r=\"{(char)('A' + column)}{row + 1}\""
                    + (
                        value is string text
                            ? $" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>"
                            : FormattableString.Invariant($"><v>{value}</v></c>")
                    );
        static string Row(object?[] cells, int row) =>
            $"<row r=\"{row + 1}\">{string.Concat(cells.Select((value, column) => Cell(value, column, row)))}</row>";
        return WorkbookOfXml([.. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Rows.Select(Row))))]);
    }

    /// <summary>Style 1 shows a date.</summary>
    public static byte[] WorkbookOfXml(params (string Name, string Rows)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Links(IEnumerable<(string Type, string Target)> links) =>
            $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{string.Concat(links.Select((link, k) => $"<Relationship Id=\"r{k}\" Type=\"{Relations}/{link.Type}\" Target=\"{link.Target}\"/>"))}</Relationships>";
        return Zip([
            ("_rels/.rels", Links([("officeDocument", "xl/workbook.xml")]).Utf8()),
            (
                "xl/_rels/workbook.xml.rels",
                Links(sheets.Select((_, k) => ("worksheet", $"worksheets/sheet{k}.xml")).Append(("styles", "styles.xml"))).Utf8()
            ),
            (
                "xl/styles.xml",
                $"<styleSheet xmlns=\"{Main}\"><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>".Utf8()
            ),
            (
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><sheets>{string.Concat(sheets.Select((sheet, k) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{k + 1}\" r:id=\"r{k}\"/>"))}</sheets></workbook>".Utf8()
            ),
            .. sheets.Select(
                (sheet, k) =>
                    ($"xl/worksheets/sheet{k}.xml", $"<worksheet xmlns=\"{Main}\"><sheetData>{sheet.Rows}</sheetData></worksheet>".Utf8())
            ),
        ]);
    }

    public static void AssertRefused(Func<Read> read, string code, params string[] mentions)
    {
        var refusal = Assert.Throws<RefusalException>(() => Assert.Fail($"It was read as {read().Summary}"));
        Assert.True(refusal.Code == code, $"{refusal.Code}: {refusal.Message}");
        Assert.All(mentions, word => Assert.Contains(word, refusal.Message));
    }

    private static string Spell(double[] values) =>
        string.Join(' ', values.Select(value => double.IsNaN(value) ? "NA" : value.ToString(CultureInfo.InvariantCulture)));
}
