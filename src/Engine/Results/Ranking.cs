using System.Runtime.CompilerServices;
using RobustScreening.Engine.Data;
using RobustScreening.Engine.Numerics;
using RobustScreening.Engine.Numerics.Ordering;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Results;

/// <summary>
/// Scores in rank order, with their q-values and selection. Only each feature's rank and q-value stay in memory: the other
/// columns are read again, and dealt out to windows of ranks.
/// </summary>
internal sealed class Ranking
{
    /// <summary>The ranks in a window: a whole number of stored pages.</summary>
    public const int WindowLength = 100_000;

    private readonly IEnumerable<ScoreTable> parts;
    private readonly ScreeningOptions options;

    private readonly double[] qValues;
    private readonly bool hasTests;

    /// <param name="parts">In the order of their indexes. They are read more than once.</param>
    /// <param name="features">In the dataset, screened or not.</param>
    /// <param name="mostRows">An upper bound on their rows.</param>
    /// <param name="options">With every default filled in.</param>
    public Ranking(IEnumerable<ScoreTable> parts, int features, int mostRows, ScreeningOptions options)
    {
        this.parts = parts;
        this.options = options;
        var utilities = new double[mostRows];
        var indexes = new int[mostRows];
        qValues = new double[options.Inference == InferenceMethod.None ? 0 : mostRows];
        foreach (var part in parts)
        {
            part.Of(Columns.Utility).CopyTo(utilities, Count);
            if (qValues.Length > 0)
            {
                part.Of(Columns.PValue).CopyTo(qValues, Count);
            }

            part.Indexes.CopyTo(indexes, Count);
            Count += part.Count;
        }

        RanksByIndex = new int[features];
        var sorter = Count <= Sorter.MostForSpeed ? new Sorter(Count) : null;
        var order = Descending(utilities.AsSpan(0, Count), sorter);
        for (var place = 0; place < order.Length; place++)
        {
            RanksByIndex[indexes[order[place]]] = place + 1;
        }

        var tests = BenjaminiHochberg.Adjust(qValues.AsSpan(0, Math.Min(Count, qValues.Length)), utilities, order, sorter);
        hasTests = tests > 0;
        Inflation = tests == 0 ? null : (ChiSquared(utilities[(tests - 1) / 2]) + ChiSquared(utilities[tests / 2])) / 2 / ChiSquared(0.5);
    }

    /// <summary>
    /// The median of the χ² values that match the p-values, over that of noise; null without p-values.
    /// </summary>
    public double? Inflation { get; }

    public int Count { get; }

    /// <summary>For each of a dataset's features its rank, or 0 where it was not screened.</summary>
    public int[] RanksByIndex { get; }

    public int WindowCount => (Count + WindowLength - 1) / WindowLength;

    public ScoreTable FirstWindow => Join(0, Pieces().Where(found => found.Window == 0).Select(found => found.Piece));

    public IEnumerable<FeatureResult> Results =>
        Windows(piece => () => piece)
            .SelectMany(window => window.Indexes.Select((_, row) => (window, row)))
            .Select((at, place) => FeatureResult.Of(at.window, at.row, place + 1));

    /// <summary>Consecutive ranks, from the first.</summary>
    /// <param name="putAside">Keeps a piece of a later window, and returns what fetches it.</param>
    public IEnumerable<ScoreTable> Windows(Func<ScoreTable, Func<ScoreTable>> putAside)
    {
        var pieces = Pieces().ToLookup(found => found.Window, found => WindowCount == 1 ? () => found.Piece : putAside(found.Piece));
        return Enumerable.Range(0, WindowCount).Select(window => Join(window, pieces[window].Select(fetch => fetch())));
    }

    /// <summary>The positions from the largest value down, with equal values in their order and NaN last. The values are used up.</summary>
    public static int[] Descending(Span<double> values) => Descending(values, null);

    private static int[] Descending(Span<double> values, Sorter? sorter)
    {
        foreach (ref var value in values)
        {
            value = double.IsNaN(value) ? double.PositiveInfinity : -value;
        }

        if (values.Length <= Sorter.MostForSpeed)
        {
            return [.. (sorter ?? new Sorter(values.Length)).Order(values)];
        }

        var order = Sequence.Range(0, values.Length);
        values.Sort(order.AsSpan());
        for (int start = 0, end; start < order.Length; start = end)
        {
            for (end = start + 1; end < order.Length && values[end] == values[start]; end++) { }

            order.AsSpan(start..end).Sort();
        }

        return order;
    }

    /// <summary>On one degree of freedom.</summary>
    private static double ChiSquared(double p) => Math.Pow(NormalTail.Inverse(p), 2);

    /// <summary>Each part, cut by the windows that its rows belong in.</summary>
    private IEnumerable<(int Window, ScoreTable Piece)> Pieces()
    {
        var before = 0;
        foreach (var part in parts)
        {
            foreach (var (window, rows) in RowsByWindow(part))
            {
                yield return (window, Cut(part, rows, before));
            }

            before += part.Count;
        }
    }

    private IEnumerable<(int Window, int[] Rows)> RowsByWindow(ScoreTable part)
    {
        var rows = Sequence.Range(0, part.Count);
        return WindowCount == 1
            ? [(0, rows)]
            : rows.GroupBy(row => (RanksByIndex[part.Indexes[row]] - 1) / WindowLength, (window, own) => (window, own.ToArray()));
    }

    /// <param name="before">The rows in the parts before this one.</param>
    [MethodImpl(Lanes.Hot)]
    private ScoreTable Cut(ScoreTable part, int[] rows, int before)
    {
        var piece = rows.Length == part.Count ? part.Share() : part.Take(rows);
        var places = piece.Of(Columns.Place);
        var adjusted = hasTests ? piece.Of(Columns.QValue) : null;
        for (var k = 0; k < rows.Length; k++)
        {
            places[k] = RanksByIndex[piece.Indexes[k]] - 1;
            adjusted?[k] = qValues[before + rows[k]];
        }

        return piece;
    }

    [MethodImpl(Lanes.Hot)]
    private ScoreTable Join(int number, IEnumerable<ScoreTable> pieces)
    {
        var first = number * WindowLength;
        var window = new ScoreTable(new int[Math.Min(WindowLength, Count - first)]);
        foreach (var piece in pieces)
        {
            var rows = first == 0 ? piece.Of(Columns.Place) : Array.ConvertAll(piece.Of(Columns.Place), place => place - first);
            foreach (var column in piece.Present.Where(column => column != Columns.Place))
            {
                column.Scatter(piece.Cells(column), window.Cells(column), rows);
            }

            for (var k = 0; k < rows.Length; k++)
            {
                window.Indexes[rows[k]] = piece.Indexes[k];
            }
        }

        Select(window, first);
        return window;
    }

    [MethodImpl(Lanes.Hot)]
    private void Select(ScoreTable window, int first)
    {
        var selected = window.Of(Columns.Selected);
        var utilities = window.Of(Columns.Utility);
        var adjusted = window.Read(Columns.QValue);
        var (top, threshold, fdr) = (options.Top ?? 0, options.Threshold ?? double.NaN, options.Fdr ?? double.NaN);
        bool IsLargeEnough(int row) => options.MinEffect is null || Math.Abs(window.NumberAt(Columns.Effect, row)) >= options.MinEffect;
        for (var row = 0; row < selected.Length; row++)
        {
            var meetsRule = first + row < top || utilities[row] > threshold || (!adjusted.IsEmpty && adjusted[row] <= fdr);
            selected[row] = Convert.ToByte(meetsRule && IsLargeEnough(row) && window.IsScored(row));
        }
    }
}
