using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RobustScreening.Engine.Numerics.Vectors;

namespace RobustScreening.Engine.Numerics.Regression;

/// <summary>
/// The Q of a design's QR decomposition, built column by column with Gram–Schmidt run twice. Unlike a Householder QR
/// it drops redundant columns, can be redone for each feature with gaps without allocating, and gives samples with
/// equal exposures rows that are equal to the last bit.
/// </summary>
internal sealed class Basis(int maxRows, int maxColumns)
{
    // The share of its length that a column must keep to count as new; R's qr() uses the same.
    private const double Redundant = 1e-7;

    // Longer columns do not stay in the first cache, which is where alignment counts.
    private const int MostRowsPinned = 4096;

    // Columns start on cache lines, and rows past the last are zero, so loops need no remainder.
    private readonly int stride = Padded(maxRows);
    private readonly AlignedBuffer cells = new(Padded(maxRows) * maxColumns, mayMove: maxRows > MostRowsPinned);

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>
    /// Row after row, each padded with zeros to whole vectors. Only for a basis that no longer changes.
    /// </summary>
    public AlignedBuffer ByRows => LazyInitializer.EnsureInitialized(ref field, Turn);

    public static int Padded(int rows) => (rows + 31) & ~31;

    public static Basis Of(int rows, IReadOnlyList<double[]> columns, CancellationToken cancellation = default)
    {
        var basis = new Basis(rows, columns.Count);
        basis.Clear(rows);
        foreach (var column in columns)
        {
            cancellation.ThrowIfCancellationRequested();
            column.CopyTo(basis.Next);
            basis.TryAddNext();
        }

        return basis;
    }

    /// <summary>Where a candidate is written before <see cref="TryAddNext"/>.</summary>
    public Span<double> Next => cells.Span.Slice(Columns * stride, Rows);

    public ReadOnlySpan<double> Column(int column) => cells.Span.Slice(column * stride, Rows);

    public void Clear(int rows) => (Rows, Columns) = (rows, 0);

    public void TryAddNext()
    {
        var candidate = Next;
        cells.Span[((Columns * stride) + Rows)..((Columns + 1) * stride)].Clear();
        var before = VectorMath.Dot(candidate, candidate);
        Remove(candidate);
        Remove(candidate);
        var after = VectorMath.Dot(candidate, candidate);
        if (after > Redundant * Redundant * before)
        {
            VectorMath.Rescale(candidate, 0, 1 / Math.Sqrt(after));
            Columns++;
        }
    }

    public void CopyFrom(Basis other)
    {
        for (Clear(other.Rows); Columns < other.Columns; Columns++)
        {
            other.cells.Span.Slice(Columns * other.stride, Padded(Rows)).CopyTo(cells.Span[(Columns * stride)..]);
        }
    }

    /// <summary>Becomes a basis of the same design on some of its rows.</summary>
    /// <param name="factors">For each of those rows; empty for all 1.</param>
    public void Restrict(Basis whole, ReadOnlySpan<int> rows, ReadOnlySpan<double> factors = default)
    {
        Clear(rows.Length);
        for (var column = 0; column < whole.Columns; column++)
        {
            Span<double> candidate = Next;
            var source = whole.Column(column);
            for (var i = 0; i < rows.Length; i++)
            {
                candidate[i] = source[rows[i]];
            }

            for (var i = 0; i < factors.Length; i++)
            {
                candidate[i] *= factors[i];
            }

            // A column had length 1; where the rows hold none of it, its rounding errors must not pass for a direction.
            if (VectorMath.Dot(candidate, candidate) > 1e-24)
            {
                TryAddNext();
            }
        }
    }

    /// <summary>Replaces the values by their least-squares residuals.</summary>
    public void Remove(Span<double> values)
    {
        for (var column = 0; column < Columns; column++)
        {
            VectorMath.AddScaled(values, -VectorMath.Dot(Column(column), values), Column(column));
        }
    }

    /// <summary>The same as <see cref="Remove"/>, to rounding, in fewer trips through the values.</summary>
    /// <param name="firstColumn">Those before it have been taken out already.</param>
    [MethodImpl(Lanes.Hot)]
    public void Subtract(Span<double> values, int firstColumn = 0)
    {
        var column = firstColumn;
        for (; column + 4 <= Columns; column += 4)
        {
            SubtractFour(values, column);
        }

        for (; column < Columns; column++)
        {
            VectorMath.AddScaled(values, -VectorMath.Dot(Column(column), values), Column(column));
        }
    }

    /// <summary>products = Qᵀ · values.</summary>
    public void Project(ReadOnlySpan<double> values, Span<double> products)
    {
        for (var column = 0; column < Columns; column++)
        {
            products[column] = VectorMath.Dot(Column(column), values);
        }
    }

    /// <summary>fitted = Q · coefficients, for <see cref="Padded"/> rows.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Combine(ReadOnlySpan<double> coefficients, Span<double> fitted)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(cells.Span);
        var to = VectorMath.Whole(fitted[..Padded(Rows)]);
        var step = stride / Vector<double>.Count;
        for (var v = 0; v < to.Length; v += 4)
        {
            Vector<double> a = default,
                b = default,
                c = default,
                d = default;
            for (int column = 0, at = v; column < Columns; column++, at += step)
            {
                var factor = new Vector<double>(coefficients[column]);
                var four = from.Slice(at, 4);
                a = a + (factor * four[0]);
                b = b + (factor * four[1]);
                c = c + (factor * four[2]);
                d = d + (factor * four[3]);
            }

            var sums = to.Slice(v, 4);
            sums[0] = a;
            sums[1] = b;
            sums[2] = c;
            sums[3] = d;
        }
    }

    /// <summary>sums += factor · one row of Q.</summary>
    public void AddRow(int row, double factor, Span<double> sums)
    {
        var all = cells.Span;
        for (var column = 0; column < sums.Length; column++, row += stride)
        {
            sums[column] += factor * all[row];
        }
    }

    private AlignedBuffer Turn()
    {
        var width = (Columns + 3) & ~3;
        var turned = new AlignedBuffer(Rows * width, mayMove: Rows > MostRowsPinned);
        var numbers = turned.Span;
        for (var column = 0; column < Columns; column++)
        {
            var values = Column(column);
            for (var row = 0; row < values.Length; row++)
            {
                numbers[(row * width) + column] = values[row];
            }
        }

        return turned;
    }

    /// <summary>The four columns are still in the cache when their products are known.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SubtractFour(Span<double> values, int column)
    {
        var vectors = VectorMath.Whole(values);
        var first = VectorMath.Whole(Column(column))[..vectors.Length];
        var second = VectorMath.Whole(Column(column + 1))[..vectors.Length];
        var third = VectorMath.Whole(Column(column + 2))[..vectors.Length];
        var fourth = VectorMath.Whole(Column(column + 3))[..vectors.Length];
        Vector<double> a = default,
            b = default,
            c = default,
            d = default;
        for (var v = 0; v < vectors.Length; v++)
        {
            var x = vectors[v];
            a = Vector.MultiplyAddEstimate(x, first[v], a);
            b = Vector.MultiplyAddEstimate(x, second[v], b);
            c = Vector.MultiplyAddEstimate(x, third[v], c);
            d = Vector.MultiplyAddEstimate(x, fourth[v], d);
        }

        var done = vectors.Length * Vector<double>.Count;
        Span<double> products = [Vector.Sum(a), Vector.Sum(b), Vector.Sum(c), Vector.Sum(d)];
        for (var j = 0; j < products.Length && done < values.Length; j++)
        {
            products[j] += VectorMath.Dot(values[done..], Column(column + j)[done..]);
        }

        a = new(-products[0]);
        b = new(-products[1]);
        c = new(-products[2]);
        d = new(-products[3]);
        for (var v = 0; v < vectors.Length; v++)
        {
            var x = Vector.MultiplyAddEstimate(a, first[v], vectors[v]);
            x = Vector.MultiplyAddEstimate(b, second[v], x);
            x = Vector.MultiplyAddEstimate(c, third[v], x);
            vectors[v] = Vector.MultiplyAddEstimate(d, fourth[v], x);
        }

        for (var j = 0; j < products.Length && done < values.Length; j++)
        {
            VectorMath.AddScaled(values[done..], -products[j], Column(column + j)[done..]);
        }
    }
}
