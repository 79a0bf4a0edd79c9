namespace Deterioration.Data;

/// <summary>The sizes past which input is refused. All lie well above real use; docs/input.md lists them.</summary>
internal static class Limits
{
    public const long FileBytes = 8L << 30;
    public const long WorkbookBytes = 2L << 30;
    public const int Rows = 100_000_000;
    public const int Columns = 2_000;
    public const int CellCharacters = 100_000;
    public const int Ratings = 50;
    public const int Levels = 200;
}
