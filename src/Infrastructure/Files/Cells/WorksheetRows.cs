using System.Globalization;
using System.Text;
using ExcelDataReader;
using RobustScreening.Domain;

namespace RobustScreening.Infrastructure.Files.Cells;

/// <summary>One sheet of an xlsx workbook. Dates come as ISO text, and errors such as #N/A as empty cells.</summary>
internal sealed class WorksheetRows : Rows
{
    private const int MostColumnsInExcel = 16_384;

    private readonly IExcelDataReader reader;

    static WorksheetRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorksheetRows(Stream stream, ReadContext context)
        : base(context)
    {
        reader = FileRefusals.Guard("xlsx", () => ExcelReaderFactory.CreateOpenXmlReader(stream));
        Names = FileRefusals.Guard("xlsx", () => MoveTo(context.Options.Sheet));
        Numbers = new double[reader.FieldCount <= MostColumnsInExcel ? reader.FieldCount : throw FileRefusals.Damaged("xlsx")];
    }

    /// <summary>The sheets up to the chosen one, which is the last.</summary>
    public List<string> Names { get; }

    public int Sheets => reader.ResultsCount;

    public override bool Read()
    {
        Context.Cancellation.ThrowIfCancellationRequested();
        if (!FileRefusals.Guard("xlsx", reader.Read))
        {
            return false;
        }

        (Line, Count) = (Line + 1, 0);
        for (int column = 0, used = 0; column < Numbers!.Length; column++)
        {
            var value = reader.GetValue(column);
            Numbers[column] = value is double or int ? Convert.ToDouble(value, CultureInfo.InvariantCulture) : double.NaN;
            var text = Spell(value);
            if (used + (3 * Math.Min(text.Length, Context.Limits.CellBytes + 1)) > Buffer.Length)
            {
                Buffer = [.. Buffer, .. new byte[Buffer.Length + (3 * Context.Limits.CellBytes) + 3]];
            }

            var length = Encoding.UTF8.GetBytes(text.AsSpan(0, Math.Min(text.Length, Context.Limits.CellBytes + 1)), Buffer.AsSpan(used));
            Add(used, length);
            used += used > Context.Limits.TextBytes ? throw FileRefusals.TooMuchText(Context.Limits) : length;
        }

        return true;
    }

    public override void Dispose() => reader.Dispose();

    private List<string> MoveTo(string? sheet)
    {
        var names = new List<string>();
        do
        {
            names.Add(reader.Name);
            if (sheet is null ? reader.FieldCount > 0 && reader.VisibleState == "visible" : reader.Name == sheet)
            {
                return names;
            }
        } while (reader.NextResult());

        throw sheet is null
            ? FileRefusals.NoTable("The workbook's sheets are empty or hidden.")
            : RefusalException.Invalid(
                "unknown-sheet",
                $"The option 'sheet' names {Wording.Quote(sheet)}, but the workbook has {Wording.FirstFew(names)}.{Wording.Suggest(sheet, names)}"
            );
    }

    private static string Spell(object? value) =>
        value switch
        {
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime date => date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
            double whole when double.IsInteger(whole) && Math.Abs(whole) < 1e18 => ((long)whole).ToString(CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
