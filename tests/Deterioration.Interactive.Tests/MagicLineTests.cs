namespace Deterioration.Interactive.Tests;

public sealed class MagicLineTests
{
    [Theory]
    [InlineData(""" markov  "C:\new folder\t.csv" --to 2 """, "markov", @"C:\new folder\t.csv", "--to", "2")]
    [InlineData("""9,8|3|2 '1=area;2=a b' "" O'Hare.csv""", "9,8|3|2", "1=area;2=a b", "", "O'Hare.csv")]
    [InlineData("--rating　判定区分 \"C:\\data\\\"\r\n", "--rating", "判定区分", @"C:\data\")]
    public void Split_Line_GivesItsWordsAsTyped(string line, params string[] words) => Assert.Equal(words, MagicLine.Split(line));

    [Theory]
    [InlineData("markov \"decks.csv --from 1")]
    [InlineData("markov \"decks\".csv")]
    public void Split_BrokenQuote_IsRefused(string line) =>
        Assert.Contains("\"decks", Assert.Throws<DeteriorationException>(() => MagicLine.Split(line)).Message, StringComparison.Ordinal);
}
