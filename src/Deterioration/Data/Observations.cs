using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Data that have been read and validated for a model, with an account of what was left out.</summary>
public abstract class Observations : Result
{
    private protected Observations(IReadOnlyList<LeftOutRows> leftOut, IReadOnlyList<string> warnings)
    {
        LeftOut = leftOut;
        Warnings = warnings;
    }

    /// <summary>The number of usable observations.</summary>
    public abstract int Count { get; }

    /// <summary>Whether the library simulated these data, as it does for a stand-in for real data that are absent.</summary>
    public virtual bool IsSimulated => false;

    /// <summary>The rows that were left out, by reason.</summary>
    public IReadOnlyList<LeftOutRows> LeftOut { get; }

    /// <summary>What the user should check before trusting a fit to these data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads another table as this one was read. Null unless these are histories straight from a reader.</summary>
    internal Func<Records, Observations>? Reader { get; private set; }

    /// <summary>Reads a table, and remembers how.</summary>
    internal static T ReadBy<T>(Records records, Func<Records, T> read)
        where T : Observations
    {
        var data = read(records);
        data.Reader = read;
        return data;
    }

    /// <summary>The table of rows left out and the warnings, to end a report with.</summary>
    internal IEnumerable<Block> Caveats() => Tally.Describe(LeftOut).Concat(Warnings.Select(text => new Warning(text)));
}
