namespace Deterioration.Data;

/// <summary>A column whose cells lie in other columns, so that joining and reshaping tables copies nothing.</summary>
/// <param name="name">The column's name.</param>
/// <param name="count">Its length.</param>
/// <param name="locate">Where a row's cell is. With no column, the cell is empty.</param>
/// <param name="isRounded">Which cells come from rounded numbers, if the columns that they lie in cannot tell.</param>
internal sealed class ColumnView(string name, int count, Func<int, (Column? Column, int Row)> locate, Func<int, bool>? isRounded = null) : Column(name)
{
    public override int Count => count;

    public override string Text(int row) => locate(row) is ({ } column, var at) ? column.Text(at) : "";

    public override ReadOnlySpan<byte> Utf8(int row) => locate(row) is ({ } column, var at) ? column.Utf8(at) : [];

    public override double Number(int row) => locate(row) is ({ } column, var at) ? column.Number(at) : double.NaN;

    public override bool IsRounded(int row) => isRounded?.Invoke(row) ?? (locate(row) is ({ } column, var at) && column.IsRounded(at));
}
