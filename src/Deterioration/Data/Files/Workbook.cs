using System.IO.Compression;
using System.Text;
using System.Xml;
using Deterioration.Reporting;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Deterioration.Data;

/// <summary>Reads one sheet of an Excel workbook (.xlsx or .xls). Formulas give the values that were saved with them.</summary>
internal static class Workbook
{
    // The library asks for Windows-1252 by number, which .NET knows only once the code pages are registered.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Records Read(Stream stream, string source, ReadOptions options, bool zipped)
    {
        try
        {
            if (zipped)
            {
                CheckSize(stream, source);
            }

            using var reader = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
            Choose(reader, source, options.Sheet);
            var name = reader.ResultsCount > 1 ? $"{source}, sheet {reader.Name}" : source;
            using var rows = Rows(reader).GetEnumerator();

            // As between tabs, nothing but the cells can tell the decimal mark of numbers that were typed as text.
            return TableBuilder.Build(Next, name, options, '\t', "an Excel workbook");

            bool Next(CellBuffer row)
            {
                var hasRow = rows.MoveNext();
                row.Set(hasRow ? rows.Current : []);
                return hasRow;
            }
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException
            or FormatException or ArgumentException or NotSupportedException)
        {
            throw new DeteriorationException(error is InvalidPasswordException
                ? $"{source} is protected by a password. Save a copy without one."
                : $"{source} is not an Excel workbook, or is damaged. If it is an archive, unpack it; otherwise save it again as .xlsx or CSV.", error);
        }
    }

    private static void CheckSize(Stream stream, string source)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
            {
                throw new DeteriorationException($"{source} unpacks to more than the limit of {Limits.WorkbookBytes >> 30} GB for a workbook. Export the sheet as CSV.");
            }

            if (!archive.Entries.Any(entry => entry.Name.StartsWith("workbook", StringComparison.OrdinalIgnoreCase)))
            {
                throw new InvalidDataException("The archive holds no workbook.");
            }
        }

        stream.Position = 0;
    }

    private static void Choose(IExcelDataReader reader, string source, string? sheet)
    {
        var sheets = new List<(string Name, bool HasTable)>();
        do
        {
            sheets.Add((reader.Name, reader is { VisibleState: "visible", RowCount: > 1, FieldCount: > 1 }));
        }
        while (reader.NextResult());

        var names = sheets.ConvertAll(known => known.Name);
        var tables = Enumerable.Range(0, sheets.Count).Where(place => sheets[place].HasTable).ToList();
        var index = sheet switch
        {
            null => tables.Count > 1 ? -1 : tables.FirstOrDefault(),
            _ when CellText.Find(names, sheet) is >= 0 and var named => named,
            _ => Enumerable.Range(1, names.Count).ToList().FindIndex(number => NumberText.Write(number) == sheet),
        };
        if (index < 0)
        {
            throw new DeteriorationException(
                $"{source} has {(sheet is null ? "several sheets with tables" : "no sheet " + CellText.Quote(sheet))}. "
                + $"Choose one of {Format.List(names)} with {ReadOptions.Mention(nameof(ReadOptions.Sheet))}.");
        }

        reader.Reset();
        for (var i = 0; i < index; i++)
        {
            reader.NextResult();
        }
    }

    // 1.234 could be taken for grouped thousands, and 1.2340 cannot.
    private static string Unmistakable(double number) =>
        NumberText.Write(number) is var text && text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text;

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        double number => Unmistakable(number),
        DateTime { Year: < 1930 } date when IsClock(reader.GetNumberFormatString(column)) => DurationColumn.Write(SinceDayZero(date)),
        var other => Frames.Text(other),
    };

    private static bool IsClock(string? format) => format is not null && format.Contains(':') && !format.AsSpan().ContainsAny('y', 'Y');

    // Hours with no date count from the start of Excel's calendar, which has a 29 February 1900.
    private static TimeSpan SinceDayZero(DateTime date) => date - new DateTime(1899, 12, date < new DateTime(1900, 3, 1) ? 31 : 30);

    private static IEnumerable<string[]> Rows(IExcelDataReader reader)
    {
        // A cell merged downwards, such as one id beside several inspections, holds its value in every row.
        var merged = (reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(range => range.FromRow);
        var carried = new (string Text, int LastRow)?[reader.FieldCount];
        for (var row = 0; reader.Read(); row++)
        {
            var cells = new string[reader.FieldCount];
            for (var c = 0; c < cells.Length; c++)
            {
                cells[c] = carried[c] is { } above && row <= above.LastRow ? above.Text : Text(reader, c);
            }

            foreach (var range in merged[row].Where(range => range.FromColumn < cells.Length))
            {
                carried[range.FromColumn] = (cells[range.FromColumn], range.ToRow);
            }

            // Formatting can make a sheet thousands of empty columns wide.
            yield return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
        }
    }
}
