using Deterioration.Reporting;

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

    public static void CheckTable(string source, long rows, int columns)
    {
        if (columns > Columns)
        {
            throw new DeteriorationException($"{source} has {Format.Count(columns)} columns, and the limit is {Format.Count(Columns)}.");
        }

        if (rows > Rows)
        {
            throw new DeteriorationException($"{source} has more rows than the limit of {Format.Count(Rows)}.");
        }
    }
}
