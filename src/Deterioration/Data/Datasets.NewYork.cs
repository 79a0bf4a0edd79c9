namespace Deterioration.Data;

public static partial class Datasets
{
    private const string StandInOrigin =
        "These data are simulated from Table 4 of Kaito and Kobayashi (2007). Datasets.NewYorkDecks(download: true) fetches the real ones.";

    private static readonly string[] NewYorkColumns = ["from", "to", "interval", "bridge", "traffic", "area"];

    internal static RemoteFile NewYorkFile { get; } = new(
        "new-york-decks.txt",
        new("https://raw.githubusercontent.com/namkyodai/Models/fad88d5e676c6084b52875f16ba57dff44f086dd/MUSTEM-Matlab/sample.txt"),
        "c50da2ad84305e80dec154c4bc36ae20dd68fae95419bcb4f2b92371e54267ec");

    /// <summary>
    /// The 32,902 pairs of New York bridge decks that give Table 4 of Kaito and Kobayashi (2007), or a simulated stand-in if their file is absent.
    /// The covariates are "traffic" and "area". The real file has no licence and is not shipped. It is looked for as new-york-decks.txt
    /// in the folder that the environment variable DETERIORATION_DATA names, then in the user's cache.
    /// Without it this gives the correlated <see cref="SimulatedNewYorkDecks(bool)"/>; <see cref="Inspections.IsSimulated"/> tells which.
    /// </summary>
    /// <param name="download">Fetch the real file (1.3 MB) from GitHub into the cache if it is not found. Its SHA-256 is checked.</param>
    public static Inspections NewYorkDecks(bool download = false) =>
        NewYorkDecks(NewYorkFile.Find(Environment.GetEnvironmentVariable("DETERIORATION_DATA"), RemoteFile.Cache, download));

    /// <summary>A stand-in for <see cref="NewYorkDecks(bool)"/> of the same size, simulated from the paper's Table 4.</summary>
    public static Inspections SimulatedNewYorkDecks() => NewYorkPairs(Read("new-york-decks-simulated.csv"), StandInOrigin, simulated: true);

    /// <summary>That stand-in, or one in which a bridge's rows move together and large decks are seldom new, as in the real file.</summary>
    /// <param name="correlated">Whether the rows of one bridge are correlated. Each row alone follows Table 4 either way.</param>
    public static Inspections SimulatedNewYorkDecks(bool correlated)
    {
        var independent = SimulatedNewYorkDecks();
        if (!correlated)
        {
            return independent;
        }

        var file = Records.From("simulated decks", [.. CorrelatedDecks.Draw(independent), .. independent.Records.Columns.Skip(2)]);
        return NewYorkPairs(file, $"{StandInOrigin} One bridge's rows are correlated.", simulated: true);
    }

    internal static Inspections NewYorkDecks(string? realFile) => realFile is null
        ? SimulatedNewYorkDecks(correlated: true)
        : NewYorkPairs(Records.Read(realFile), "These are the real inspections, from the file MUSTEM-Matlab/sample.txt of github.com/namkyodai/Models.", simulated: false);

    private static Inspections NewYorkPairs(Records file, string origin, bool simulated)
    {
        var columns = file.Columns.Zip(NewYorkColumns, (column, name) => new ColumnView(name, column.Count, row => (column, row)));
        var records = new Records($"New York bridge decks ({(simulated ? "simulated stand-in" : "real data")})", [.. columns], file.Options, row => file.Where(row))
        {
            Reading = origin,
            IsSimulated = simulated,
        };
        return Inspections.ReadPairs(records, "from", "to", "interval", RatingScale.Numbered(7), "bridge");
    }
}
