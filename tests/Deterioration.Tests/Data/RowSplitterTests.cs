using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Deterioration.Data;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

/// <summary>The fast paths of reading, each beside a library that does the same job.</summary>
public class RowSplitterTests
{
    [Theory]
    [InlineData(',')]
    [InlineData('\t')]
    [InlineData(' ')]
    [InlineData('、')]
    public void Read_AgreesWithCsvHelperOnAnyText(char delimiter)
    {
        var random = new Random(1);
        var refused = 0;
        for (var trial = 0; trial < 1500; trial++)
        {
            var text = random.GetString($"abc1{delimiter}{delimiter}{delimiter} \"\"'=\r\n\n橋、\u3000", random.Next(1, 25)) + "z";
            var expected = ByCsvHelper(text, delimiter, out var isWellFormed);
            if (expected is null)
            {
                refused++;
                Refuses(() => Split(text, delimiter), "quotation mark");
            }
            else
            {
                // Within a badly quoted cell, CsvHelper loses a doubled mark.
                var isComparable = isWellFormed || !text.Contains("\"\"", StringComparison.Ordinal);
                var rows = Split(text, delimiter);
                Assert.Equal(isComparable ? expected : expected.ConvertAll(Unmarked), isComparable ? rows : rows.ConvertAll(Unmarked));
            }
        }

        Assert.InRange(refused, 1, 750);

        static string[] Unmarked(string[] cells) => Array.ConvertAll(cells, cell => string.Concat(cell.Where(char.IsLetterOrDigit)));
    }

    [Fact]
    public void Read_RowsThatCrossTheBuffersEnd()
    {
        var random = new Random(2);
        var rows = Enumerable.Range(0, 3000).Select(row => new[] { $"a{row}", $"x{random.GetString("橋\",\n", random.Next(1500))}y", "" }).ToList();
        var text = string.Concat(rows.Select(row => $"{row[0]},\"{row[1].Replace("\"", "\"\"")}\",\r\n"));

        Assert.Equal(rows, Split(text, ','));
    }

    [Fact]
    public void Read_TheLimitOnACellIsInCharacters()
    {
        var longest = new string('橋', Limits.CellCharacters);

        Assert.Equal(longest, Split($"a,{longest}\n", ',')[0][1]);
        Refuses(() => Split($"a,{longest}x\n", ','), "100,000 characters");
        Refuses(() => Split("a\n\"open" + string.Concat(Enumerable.Repeat("1,2\n", 500_000)), ','), "row 2", "left open");
    }

    [Fact]
    public void Number_IsTheDoubleThatDotNetParses()
    {
        var random = new Random(3);
        var texts = Enumerable.Range(0, 20_000).Select(_ => random.GetString("0123456789", random.Next(1, 19)))
            .Select(digits => random.Next(4) == 0 ? digits : digits.Insert(random.Next(digits.Length + 1), ".")).ToList();

        Assert.Equal(texts.Select(text => double.Parse(text, CultureInfo.InvariantCulture)), Column.Of("x", texts).Numbers());
    }

    private static List<string[]> Split(string text, char delimiter)
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));
        var (splitter, row, rows) = (new RowSplitter(stream, delimiter, "x.csv"), new CellBuffer(), new List<string[]>());
        while (splitter.Read(row))
        {
            rows.Add(row.Texts());
        }

        return rows;
    }

    // Null if a badly quoted cell takes in a line break.
    private static List<string[]>? ByCsvHelper(string text, char delimiter, out bool isWellFormed)
    {
        var (rows, badCells, spaced) = (new List<string[]>(), new List<string>(), delimiter == ' ');
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = spaced ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = spaced ? [] : [' '],
            BadDataFound = bad => badCells.Add(bad.Field),
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        while (parser.Read())
        {
            rows.Add([.. parser.Record!.Where(cell => !spaced || cell.Length > 0).Select(cell => CellText.Trim(CellText.Unguard(cell)).ToString())]);
        }

        isWellFormed = badCells.Count == 0;
        return badCells.Exists(cell => cell.AsSpan().ContainsAny('\r', '\n')) ? null : rows;
    }
}
