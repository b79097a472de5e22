namespace RobustScreening.Infrastructure.Files.Cells;

/// <summary>A copy of one row of delimited text, which outlasts the reading of the next.</summary>
internal sealed class HeldRow(ReadContext context) : Rows(context, buffer: [])
{
    public void Take(Rows row) => CopyFrom(row);

    public override bool Read() => false;

    public override void Dispose() { }
}
