using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;

namespace RobustScreening.Infrastructure.Files.Workbooks;

/// <summary>
/// The sheets of an xlsx workbook, read from their XML. Libraries give a value for every cell up to the last that was
/// ever formatted, which can be 17 billion, and do not tell a formula that was never computed from an empty cell.
/// </summary>
internal sealed class XmlSheets(ZipArchive archive, ReadContext context)
{
    private readonly List<string> sharedStrings = [];
    private readonly CellStyles styles = new();

    public List<WorkbookSheet> List()
    {
        var parts = new Dictionary<string, string>();
        foreach (var link in Elements("xl/_rels/workbook.xml.rels").Where(xml => xml.LocalName == "Relationship"))
        {
            var target = link.GetAttribute("Target")!;
            var path = target.StartsWith('/') ? target[1..] : $"xl/{target}";
            parts[link.GetAttribute("Id")!] = path;
            ReadShared(link.GetAttribute("Type")!.Split('/')[^1], path);
        }

        var sheets = new List<WorkbookSheet>();
        foreach (var xml in Elements("xl/workbook.xml"))
        {
            if (xml.LocalName == "workbookPr")
            {
                styles.CountsFrom1904 |= xml.GetAttribute("date1904") is "1" or "true";
            }
            else if (xml.LocalName == "sheet")
            {
                var name = context.Keep(xml.GetAttribute("name")!);
                var isVisible = xml.GetAttribute("state") is null or "visible";
                var path = parts[LinkOf(xml)];
                sheets.Add(new WorkbookSheet(name, isVisible, () => Cells(path)));
            }
        }

        return sheets;
    }

    // The attribute's namespace differs between the strict and the usual form of the format.
    private static string LinkOf(XmlReader sheet)
    {
        while (sheet.MoveToNextAttribute() && sheet.LocalName != "id") { }

        return sheet.Value;
    }

    private static int ColumnOf(string reference) =>
        reference
            .TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (column, letter) => checked((26 * column) + char.ToUpperInvariant(letter) - 'A' + 1)) - 1;

    /// <summary>The text within an element, from its children <c>v</c> or <c>t</c>, without the hints on pronunciation.</summary>
    private static (string? Text, bool HasFormula) ReadContent(XmlReader xml)
    {
        StringBuilder? text = null;
        var hasFormula = false;
        var isValue = false;
        var isHint = false;
        var depth = xml.Depth;
        var hasChildren = !xml.IsEmptyElement;
        while (hasChildren && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                var opens = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
                hasFormula |= xml.LocalName == "f";
                isHint = xml.LocalName == "rPh" ? opens : isHint;
                isValue = opens && xml.LocalName is "v" or "t";
            }
            else if (isValue && !isHint)
            {
                (text ??= new()).Append(xml.Value);
            }
        }

        return (text?.ToString(), hasFormula);
    }

    private static string Unescape(string text) => text.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(text) : text;

    private void ReadShared(string kind, string path)
    {
        if (kind == "styles")
        {
            styles.Read(Elements(path));
        }
        else if (kind == "sharedStrings")
        {
            var items = Elements(path).Where(xml => xml.LocalName == "si");
            sharedStrings.AddRange(items.Select(item => context.Keep(Unescape(ReadContent(item).Text ?? ""))));
        }
    }

    private IEnumerable<WorkbookCell> Cells(string path)
    {
        var row = -1;
        var column = -1;
        foreach (var xml in Elements(path))
        {
            if (xml.LocalName == "row")
            {
                row = xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) - 1 : row + 1;
                column = -1;
            }
            else if (xml.LocalName == "c")
            {
                column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
                var type = xml.GetAttribute("t");
                var style = xml.GetAttribute("s");
                var (text, hasFormula) = ReadContent(xml);
                var value = text is null ? null : ValueOf(text, type, style);
                var isUncomputed = text is null && hasFormula && type != "str";
                if (value is not (null or "") || isUncomputed)
                {
                    yield return new WorkbookCell(row, column, value);
                }
            }
        }
    }

    private object ValueOf(string text, string? type, string? style) =>
        type switch
        {
            "s" => sharedStrings[int.Parse(text, CultureInfo.InvariantCulture)],
            "e" => "#N/A",
            "b" => text is "1" or "true",
            "d" => DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind),
            null or "n" when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => styles.Apply(
                style,
                number
            ),
            _ => Unescape(text),
        };

    private IEnumerable<XmlReader> Elements(string path)
    {
        var entry = archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
        );
        if (entry is null)
        {
            throw FileRefusals.Damaged("xlsx");
        }

        using var stream = new UnpackingStream(entry.Open(), "xlsx", context.Limits, entry.Crc32);
        using var xml = XmlReader.Create(stream, new XmlReaderSettings { IgnoreComments = true, CheckCharacters = false });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml;
            }
        }
    }
}
