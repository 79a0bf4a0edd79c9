using Deterioration.Numerics;
using static System.FormattableString;

namespace Deterioration.Data;

public static partial class Datasets
{
    /// <summary>
    /// Writes simulated files for practice in reading to a new temporary folder, and gives its path.
    /// "bridges.csv" is an untidy table of inspections, with mean stays of 16, 20 and 14 years in good, fair and poor for concrete, and half that for steel.
    /// "nbi-2015.txt", "nbi-2019.txt" and "nbi-2023.txt" have six items in the layout of the National Bridge Inventory,
    /// with mean stays in ratings 9 to 5 of 4, 10, 20, 15 and 12 years for decks, and half as much again for superstructures.
    /// </summary>
    public static string PracticeFiles()
    {
        var folder = Directory.CreateTempSubdirectory("simulated-inspections-").FullName;
        WriteLines(Path.Combine(folder, "bridges.csv"), PracticeBridges().Prepend("bridge,inspected,condition,material,traffic"));
        foreach (var year in PracticeInventory().GroupBy(row => row.Year, row => row.Line))
        {
            WriteLines(Path.Combine(folder, Invariant($"nbi-{year.Key}.txt")), year.Prepend(
                "STATE_CODE_001,STRUCTURE_NUMBER_008,YEAR_BUILT_027,DECK_COND_058,SUPERSTRUCTURE_COND_059,DATE_OF_INSPECT_090"));
        }

        return folder;
    }

    private static void WriteLines(string path, IEnumerable<string> lines) =>
        AtomicFile.WriteText(path, FileKind.Ours, string.Concat(lines.Select(line => line + "\n")));

    private static IEnumerable<string> PracticeBridges()
    {
        var random = new RandomStream(1);
        string[] words = ["good", "fair", "poor", "bad"];
        for (var bridge = 1; bridge <= 400; bridge++)
        {
            var (steel, traffic, date) = (random.Uniform() < 0.4, 100 * random.Next(2, 200), new DateTime(2008, 1, 1).AddDays(random.Next(1000)));
            double[] lives = steel ? [8, 10, 7] : [16, 20, 14];
            var rating = Worn(0, lives, 20 * random.Uniform(), random);
            for (var visit = 0; visit < 4; visit++)
            {
                // The faults of real files: blanks, slips of the finger, and repairs that only show as a better rating.
                var (fault, word, days) = (random.Uniform(), words[rating], random.Next(1100, 1800));
                yield return Invariant($"B{bridge:000},{date:dd/MM/yyyy},{(fault < 0.01 ? "" : fault < 0.03 && rating == 1 ? "fiar" : word)},{(steel ? "steel" : "concrete")},{traffic}");
                (date, rating) = (date.AddDays(days), rating == 3 && random.Uniform() < 0.2 ? 0 : Worn(rating, lives, days / 365.25, random));
            }
        }
    }

    private static IEnumerable<(int Year, string Line)> PracticeInventory()
    {
        var random = new RandomStream(1, 1);
        double[][] lives = [[4, 10, 20, 15, 12], [6, 15, 30, 22.5, 18]];
        for (var bridge = 1; bridge <= 500; bridge++)
        {
            var (built, month) = (random.Next(1965, 2014), random.Next(1, 13));
            var ratings = Array.ConvertAll(lives, part => Worn(0, part, 2014 - built, random));
            for (var year = 2015; year <= 2023; year += 4)
            {
                // There is no state 99. Every tenth structure is a culvert, which has neither deck nor superstructure.
                var codes = bridge % 10 == 0 ? "N,N" : Invariant($"{9 - ratings[0]},{9 - ratings[1]}");
                yield return (year, Invariant($"99,SIMULATED{bridge:000},{built},{codes},{month}{(year - 1) % 100}"));
                ratings = [.. ratings.Zip(lives, (rating, part) => Worn(rating, part, 4, random))];
            }
        }
    }

    private static int Worn(int rating, double[] lives, double years, RandomStream random)
    {
        while (rating < lives.Length && (years -= lives[rating] * random.Exponential()) > 0)
        {
            rating++;
        }

        return rating;
    }
}
