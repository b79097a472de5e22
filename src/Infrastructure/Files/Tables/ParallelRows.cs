using RobustScreening.Infrastructure.Files.Cells;

namespace RobustScreening.Infrastructure.Files.Tables;

/// <summary>
/// Parses the rows of a large table on other threads, while the caller splits the next ones. Those threads take only numbers
/// that tell nothing new of their columns. Every other cell is left to the caller's thread, and comes in the file's order.
/// </summary>
/// <param name="readOdd">Reads such a cell, of a row and a column, and gives its value.</param>
internal sealed class ParallelRows(Grid grid, CellParser parser, ReadContext context, Func<Rows, int, double> readOdd)
{
    private const int CellsInABatch = 1 << 15;

    // Not the number of cores, so that what is said of a file comes in one order on every machine.
    private const int BatchesAtOnce = 8;

    // By then nearly every column has shown its kinds of number.
    private const int CellsBefore = 1 << 16;
    private const int FewestColumns = 16;

    private readonly int width = grid.Kinds.Length;
    private readonly Queue<(Batch Batch, Task Parsing)> started = [];
    private Batch? filling;

    /// <summary>False for a row that the caller should read itself, which it is only before any that is taken.</summary>
    public bool TryAdd(Rows row)
    {
        if (row is not DelimitedRows || width is < FewestColumns or > 2 * CellsInABatch || (long)grid.Rows * width <= CellsBefore)
        {
            return false;
        }

        filling ??= started.Count == BatchesAtOnce ? TakeOldest() : new Batch(width, Math.Max(1, CellsInABatch / width), context);
        if (!filling.TryAddMore(row))
        {
            Start();
        }

        return true;
    }

    /// <summary>Puts all that was added into the grid.</summary>
    public void Finish()
    {
        Start();
        while (started.Count > 0)
        {
            TakeOldest();
        }
    }

    private void Start()
    {
        if (filling is { } batch)
        {
            // A column's kinds only grow, and a thread that misses one only leaves a cell to the caller.
            started.Enqueue((batch, Task.Run(() => batch.Parse(parser, grid.Kinds))));
            filling = null;
        }
    }

    private Batch TakeOldest()
    {
        var (batch, parsing) = started.Dequeue();
        try
        {
            parsing.GetAwaiter().GetResult();
            batch.MoveTo(grid.Values, readOdd);
            return batch;
        }
        catch
        {
            // Later rows have nothing to add to the first refusal.
            started.Clear();
            throw;
        }
    }

    private sealed class Batch(int width, int capacity, ReadContext context)
    {
        private readonly HeldRow[] rows = [.. Enumerable.Range(0, capacity).Select(_ => new HeldRow(context))];
        private readonly double[] values = new double[capacity * width];
        private readonly List<(int Row, int Column)> odd = [];
        private int count;

        /// <summary>Adds the row, and says whether there is room for another.</summary>
        public bool TryAddMore(Rows row)
        {
            rows[count++].Take(row);
            return count < capacity;
        }

        public void Parse(CellParser parser, CellKind[] known)
        {
            for (var row = 0; row < count; row++)
            {
                var line = values.AsSpan(row * width, width);
                for (var column = 0; (column = parser.ParseUsual(rows[row], column, line, known)) < width; column++)
                {
                    if (!parser.TryParseKnown(rows[row][column], known[column], out line[column]))
                    {
                        odd.Add((row, column));
                    }
                }
            }
        }

        public void MoveTo(MatrixFile matrix, Func<Rows, int, double> readOdd)
        {
            foreach (var (row, column) in odd)
            {
                values[(row * width) + column] = readOdd(rows[row], column);
            }

            for (var row = 0; row < count; row++)
            {
                values.AsSpan(row * width, width).CopyTo(matrix.NextLine());
            }

            odd.Clear();
            count = 0;
        }
    }
}
