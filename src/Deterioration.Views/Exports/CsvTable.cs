using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Deterioration.Data;
using Microsoft.Data.Analysis;

namespace Deterioration.Views;

/// <summary>Writes a data frame as CSV. Numbers read back exactly, and a missing value is an empty cell.</summary>
internal static class CsvTable
{
    // Excel splits at semicolons or tabs in some regions, where the rest of an unquoted cell would start a new one.
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",;\t\"\r\n");

    public static void Write(DataFrame frame, TextWriter text)
    {
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }, leaveOpen: true);
        WriteRow(frame.Columns.Select(column => column.Name));
        foreach (var row in frame.Rows)
        {
            WriteRow(row);
        }

        void WriteRow(IEnumerable<object?> cells)
        {
            foreach (var cell in cells)
            {
                var written = cell is string words && CellText.LooksLikeFormula(words) ? "'" + words : Frames.Text(cell);
                csv.WriteField(written, shouldQuote: written.AsSpan().ContainsAny(Quoted) || written.AsSpan().Trim().Length < written.Length);
            }

            csv.NextRecord();
        }
    }
}
