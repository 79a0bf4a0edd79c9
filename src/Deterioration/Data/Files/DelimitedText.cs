using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Reads text whose cells are separated by commas, semicolons, tabs, bars or spaces.</summary>
internal static class DelimitedText
{
    private const int SampleCharacters = 1 << 18;

    // In order of preference: a file with tabs or semicolons may well have a comma in every row too.
    private const string Delimiters = "\t;,| ";

    /// <summary>Reads text, given a way to open it from its start and the name of its encoding.</summary>
    public static Records Read(Func<TextReader> open, string encoding, string source, ReadOptions options)
    {
        var delimiter = options.Delimiter ?? Detect(open(), source);
        var separator = delimiter switch { '\t' => "tabs", ' ' => "spaces", ',' => "commas", ';' => "semicolons", _ => $"\"{delimiter}\"" };
        return TableBuilder.Build(Rows(open(), delimiter, source), source, options, delimiter, $"{encoding} text separated by {separator}");
    }

    // The delimiter that gives the most rows one width. Spaces come last, since any prose has them.
    private static char Detect(TextReader reader, string source)
    {
        var buffer = new char[SampleCharacters];
        var sample = new string(buffer, 0, reader.ReadBlock(buffer));
        var scores = Delimiters.Select(delimiter =>
        {
            var widths = Rows(new StringReader(sample), delimiter, source, lenient: true).Take(TableBuilder.SampleRows)
                .Where(cells => !TableBuilder.IsBlank(cells)).Select(cells => cells.Length).ToList();
            var agreeing = widths.Where(width => width > 1).CountBy(width => width).Select(same => same.Value).DefaultIfEmpty().Max();
            return (Delimiter: delimiter, Score: (double)agreeing / Math.Max(1, widths.Count) * (delimiter == ' ' ? 0.4 : 1));
        });
        return scores.MaxBy(candidate => candidate.Score) is { Score: > 0 } best ? best.Delimiter : ',';
    }

    private static IEnumerable<string[]> Rows(TextReader reader, char delimiter, string source, bool lenient = false)
    {
        var row = 1;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
            MaxFieldSize = lenient ? 0 : Limits.CellCharacters,
            ExceptionMessagesContainRawData = false,

            // A stray quotation mark (12" pipe) is text. One that swallows the rows after it would lose them unseen.
            BadDataFound = bad => _ = lenient || bad.Field.AsSpan().IndexOfAny('\r', '\n') < 0
                ? 0
                : throw new DeteriorationException($"{source}, row {row}: a quotation mark opens a cell and is not closed. Close it or remove it."),
        };
        using var parser = new CsvParser(reader, configuration);
        for (; Next(); row++)
        {
            yield return Array.ConvertAll(delimiter == ' ' ? Array.FindAll(parser.Record!, cell => cell.Length > 0) : parser.Record!, CellText.Unguard);
        }

        bool Next()
        {
            try
            {
                return parser.Read();
            }
            catch (MaxFieldSizeException error)
            {
                throw new DeteriorationException(
                    $"{source}, row {row}: a cell runs past the limit of {Format.Count(Limits.CellCharacters)} characters. Is a quotation mark left open?", error);
            }
        }
    }
}
