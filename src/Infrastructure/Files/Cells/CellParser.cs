using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.RegularExpressions;
using csFastFloat;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files.Cells;

/// <summary>What a cell is, and what it shows of the decimal mark. A mark that could as well separate thousands, as in 1,234, is not certain.</summary>
[Flags]
internal enum CellKind : byte
{
    None = 0,
    Number = 1,
    Point = 2,
    CertainPoint = 4,
    Comma = 8,
    CertainComma = 16,
    Missing = 32,
    Text = 64,
}

/// <summary>Reads numbers as labs spell them. Without a decimal mark it takes either, and reports which it saw.</summary>
internal sealed partial class CellParser(char? decimalMark, IEnumerable<string> extraMissing)
{
    public const int LongestNumber = 400;

    // Whole numbers of up to 15 digits and these powers are exact, so one division rounds correctly.
    private const int ExactDigits = 15;

    private static readonly double[] PowersOfTen =
    [
        .. Enumerable.Range(0, ExactDigits + 1).Select(power => double.Parse($"1e{power}", CultureInfo.InvariantCulture)),
    ];
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");

    private readonly HashSet<string> missing = new(
        [.. Spellings.UsualMissing, .. extraMissing.Select(text => text.Trim())],
        StringComparer.OrdinalIgnoreCase
    );
    private readonly double[] missingNumbers =
    [
        .. extraMissing
            .Select(text => double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var number) ? number : double.NaN)
            .Where(number => !double.IsNaN(number)),
    ];

    private readonly HashSet<int> notedCodes = [];

    /// <summary>Has the options on odd cells, and is told how such cells were read.</summary>
    public ReadContext? Context { get; init; }

    /// <summary>The unit that every cell of a column carries.</summary>
    public IReadOnlyDictionary<int, string>? ColumnUnits { get; init; }

    public bool IsMissing(string text) => missing.Contains(text) || Spellings.OtherMissing.Contains(text);

    /// <param name="value">NaN unless the cell is a number.</param>
    public CellKind Parse(Rows row, int column, out double value)
    {
        var kind = CellKind.Number;
        if (row.Numbers is null || double.IsNaN(value = row.Numbers[column]))
        {
            var cell = Rows.Trim(row[column]);
            kind = ParsePlain(cell, out value);
            if (kind == CellKind.None)
            {
                return cell is [] or [(byte)'N', (byte)'A']
                    ? CellKind.Missing
                    : Parse(row.Text(column), ColumnUnits?.GetValueOrDefault(column), out value);
            }
        }

        return missingNumbers.Length == 0 ? kind : UnlessMissing(kind, ref value);
    }

    /// <summary>Reads cells from <paramref name="column"/> on, while they are short numbers of a kind that their column has shown already.</summary>
    /// <returns>The first column that it left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ParseUsual(Rows row, int column, Span<double> values, ReadOnlySpan<CellKind> known)
    {
        if (row.Numbers is not null || decimalMark == ',')
        {
            return column;
        }

        for (
            var nextTry = row is DelimitedRows or HeldRow && missingNumbers.Length == 0 ? column : int.MaxValue;
            column < values.Length;
            column++
        )
        {
            if (column >= nextTry)
            {
                column = ParseFours(row, column, values, known);
                nextTry = column + (2 * FourNumbers.Count);
                if (column == values.Length)
                {
                    break;
                }
            }

            var bytes = row.From(column, out var length);
            var kind = bytes.Length >= ShortNumbers.Reach ? ShortNumbers.Parse(bytes, length, out values[column]) : CellKind.None;
            if (
                kind == CellKind.None
                || (kind & ~known[column]) != 0
                || (missingNumbers.Length > 0 && missingNumbers.Contains(values[column]))
            )
            {
                break;
            }
        }

        return column;
    }

    /// <summary>Whether the cell is a plain number of a kind that its column has shown. Like <see cref="ParseUsual"/> it notes nothing, so any thread may call it.</summary>
    public bool TryParseKnown(ReadOnlySpan<byte> cell, CellKind known, out double value) =>
        ParsePlain(Rows.Trim(cell), out value) is not CellKind.None and var kind && (kind & ~known) == 0 && !missingNumbers.Contains(value);

    public CellKind Parse(string text, out double value) => Parse(text, null, out value);

    /// <param name="unit">One that the cell may carry.</param>
    public CellKind Parse(string text, string? unit, out double value)
    {
        value = double.NaN;
        if (IsMissing(text))
        {
            if (Spellings.OtherMissing.Contains(text))
            {
                Context?.Understand("Read as missing", text);
            }

            Context?.Used.NoteMissing(text);

            return CellKind.Missing;
        }

        if (Context?.Options.Lowest.Contains(text, StringComparer.OrdinalIgnoreCase) == true)
        {
            Context.Used.Note("lowest", text);
            value = double.NegativeInfinity;
            return CellKind.Number;
        }

        text = Spellings.Plain(text);
        if (Infinity().IsMatch(text))
        {
            value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return UnlessMissing(CellKind.Number, ref value);
        }

        if (text.Length > LongestNumber || !text.AsSpan().ContainsAny(Digits))
        {
            return CellKind.Text;
        }

        var kind = ParseSpelled(text, out value);
        kind = kind == CellKind.None ? ParseDecorated(text, unit, out value) : kind;
        return kind == CellKind.None ? CellKind.Text : UnlessMissing(kind, ref value);
    }

    /// <summary>A single-precision cell equals -99.9 only once that is rounded alike.</summary>
    public bool IsMissing(float cell) => float.IsNaN(cell) || IsNoted(Array.FindIndex(missingNumbers, number => (float)number == cell));

    public CellKind UnlessMissing(CellKind kind, ref double value)
    {
        if (!IsNoted(missingNumbers.AsSpan().IndexOf(value)))
        {
            return kind;
        }

        value = double.NaN;
        return CellKind.Missing;
    }

    /// <param name="code">A place among the numbers that mean missing, or −1.</param>
    private bool IsNoted(int code)
    {
        if (code >= 0 && notedCodes.Add(code))
        {
            Context?.Used.NoteMissing($"{missingNumbers[code]}");
        }

        return code >= 0;
    }

    /// <returns>The first column that it left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int ParseFours(Rows row, int column, Span<double> values, ReadOnlySpan<CellKind> known)
    {
        const int Four = FourNumbers.Count;
        var text = row.Bytes;
        var cells = row.Places;
        while (
            column + Four <= values.Length
            && FourNumbers.TryParse(text, cells.Slice(column, Four), known.Slice(column, Four), out var numbers)
        )
        {
            numbers.CopyTo(values[column..]);
            column += Four;
        }

        return column;
    }

    private CellKind ParseDecorated(string text, string? unit, out double value)
    {
        value = double.NaN;
        if (Spellings.Negated(text) is { } digits && ParseSpelled(digits, out value) is not CellKind.None and var negative)
        {
            Context?.Understand("Numbers in brackets, or with a minus sign after them, were read as negative.");
            value = -value;
            return negative;
        }

        if (
            Context?.Options.Bounds is { } rule
            && Spellings.Bound(text) is var (limit, side)
            && ParseSpelled(limit, out var bound) is not CellKind.None and var bounded
        )
        {
            Context.Used.Note("bounds");

            // Just beyond the limit, so that it ranks beyond a value that was measured at it.
            value = rule == BoundRule.Missing ? double.NaN : bound + (side * 1e-9 * Math.Max(Math.Abs(bound), 1e-9));
            return rule == BoundRule.Missing ? CellKind.Missing : bounded;
        }

        var mayHaveUnit = unit is not null || Context?.Options.Unit.Count > 0;
        if (
            !mayHaveUnit
            || Spellings.WithUnit(text) is not var (number, carried)
            || (carried != unit && Context?.Options.Unit.Contains(carried) != true)
        )
        {
            return CellKind.None;
        }

        Context?.Used.Note("unit", carried);
        return ParseSpelled(number, out value);
    }

    private CellKind ParseSpelled(string text, out double value)
    {
        if (ParsePlain(Encoding.UTF8.GetBytes(text), out value) is not CellKind.None and var plain)
        {
            return plain;
        }

        if (Grouped().Match(text) is not { Success: true } match)
        {
            return CellKind.None;
        }

        var group = match.Groups["group"].Value;
        var implied = group switch
        {
            "," => '.',
            "." => ',',
            _ => (char?)null,
        };
        if (match.Groups["mark"].Value == group || (implied is not null && (decimalMark ?? implied) != implied))
        {
            return CellKind.None;
        }

        var kind = ParsePlain(Encoding.UTF8.GetBytes(text.Replace(group, "", StringComparison.Ordinal)), out value);
        return kind == CellKind.None
            ? kind
            : (implied ?? match.Groups["mark"].Value.FirstOrDefault()) switch
            {
                '.' => CellKind.Number | CellKind.Point | CellKind.CertainPoint,
                ',' => CellKind.Number | CellKind.Comma | CellKind.CertainComma,
                _ => CellKind.Number,
            };
    }

    /// <summary>A sign, digits, a decimal mark and an exponent; <see cref="CellKind.None"/> for anything else.</summary>
    private CellKind ParsePlain(ReadOnlySpan<byte> cell, out double value)
    {
        value = double.NaN;
        if (cell.IsEmpty)
        {
            return CellKind.None;
        }

        // Signs come at random, so they are handled without a branch.
        int negative = cell[0] == '-' ? 1 : 0,
            start = negative | (cell[0] == '+' ? 1 : 0),
            at = start;
        var mantissa = 0L;
        var whole = ReadDigits(cell, ref at, ref mantissa);
        var kind = CellKind.Number;
        var fraction = 0;
        var mark = (byte)'.';
        if (at < cell.Length && cell[at] is (byte)'.' or (byte)',')
        {
            mark = cell[at++];
            fraction = ReadDigits(cell, ref at, ref mantissa);
            var isCertain = fraction != 3 || whole is 0 or > 3 || cell[start] == '0' || at < cell.Length;
            kind |=
                mark == '.'
                    ? CellKind.Point | (isCertain ? CellKind.CertainPoint : 0)
                    : CellKind.Comma | (isCertain ? CellKind.CertainComma : 0);
            if (decimalMark is { } wanted && mark != wanted)
            {
                return CellKind.None;
            }
        }

        if (whole + fraction == 0 || (at < cell.Length && !IsExponent(cell[at..])))
        {
            return CellKind.None;
        }

        if (at == cell.Length && whole + fraction <= ExactDigits)
        {
            value = mantissa / PowersOfTen[fraction];
        }
        else if (!FastDoubleParser.TryParseDouble(cell[start..], out value, NumberStyles.Float, mark))
        {
            value = double.NaN;
            return CellKind.None;
        }

        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) | ((long)negative << 63));
        return kind;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<byte> cell, ref int at, ref long mantissa)
    {
        var start = at;
        for (; (uint)at < (uint)cell.Length && (uint)(cell[at] - '0') <= 9; at++)
        {
            mantissa = (10 * mantissa) + (cell[at] - '0');
        }

        return at - start;
    }

    private static bool IsExponent(ReadOnlySpan<byte> rest) =>
        rest is [(byte)'e' or (byte)'E', _, ..]
        && rest[(rest[1] is (byte)'+' or (byte)'-' ? 2 : 1)..] is { Length: > 0 and <= 4 } digits
        && !digits.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    [GeneratedRegex("^[+-]?(inf(inity)?|∞)$", RegexOptions.IgnoreCase)]
    private static partial Regex Infinity();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<group>[,.'’ \u00A0\u202F\u2009])[0-9]{3}(\k<group>[0-9]{3})*((?<mark>[.,])[0-9]*)?$")]
    private static partial Regex Grouped();
}
