using Deterioration.Data;

namespace Deterioration.Ratings;

/// <summary>What a <see cref="ShareRow"/> is about.</summary>
internal enum RowKind
{
    /// <summary>The old ratings that a new one appears as.</summary>
    Conversion,

    /// <summary>The ratings that a true one is read as.</summary>
    Misreading,

    /// <summary>The hidden states behind a record that starts a history.</summary>
    Start,
}

/// <summary>One probability vector.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Rating">Its rating; for a start, the code of the record.</param>
/// <param name="Columns">What is possible: old ratings, ratings or hidden states.</param>
internal sealed record ShareRow(RowKind Kind, int Rating, int[] Columns)
{
    /// <summary>The probabilities, if they are not to be estimated.</summary>
    public double[]? Stated { get; init; }

    /// <summary>Of its Dirichlet prior. Null for uniform.</summary>
    public double[]? Weights { get; init; }

    public bool IsStart => Kind == RowKind.Start;

    public int FreeCount => Stated is null ? Columns.Length - 1 : 0;
}

/// <summary>
/// Which hidden states can lie behind which records. An inspector reads the true rating, perhaps wrongly, and under the old
/// criteria that reading is then converted. A record has a code, which counts through the old scale and on through the new.
/// </summary>
internal sealed class ReadingPattern
{
    private readonly ulong[] behind;

    public ReadingPattern(HiddenStates states, ConversionPattern? conversion, ShareRow[] misreading)
    {
        (States, OldScale, Conversion, Misreading) = (states, conversion?.OldScale, conversion?.Conversion ?? [], misreading);
        IsOrdered = conversion?.IsOrdered ?? false;
        (behind, Start) = (new ulong[Olds + Scale.Count], new ShareRow[Olds + Scale.Count]);
        foreach (var code in Codes)
        {
            behind[code] = HiddenStates.SetOf(Ratings(code).SelectMany(states.Of));
            Start[code] = StartRow(code, code < Olds ? conversion!.Start[code] : null);
        }
    }

    public HiddenStates States { get; }

    public RatingScale Scale => States.Scale;

    public RatingScale? OldScale { get; }

    /// <summary>The number of old ratings, which is the code of the best new one.</summary>
    public int Olds => OldScale?.Count ?? 0;

    /// <summary>A row for each new rating, or none.</summary>
    public ShareRow[] Conversion { get; }

    /// <summary>A row for each true rating, or none.</summary>
    public ShareRow[] Misreading { get; }

    /// <summary>A row for each code.</summary>
    public ShareRow[] Start { get; }

    /// <summary>Whether each row of the conversion is held to be stochastically no better than the one before.</summary>
    public bool IsOrdered { get; }

    /// <summary>Whether even a record under the present criteria leaves the state in doubt.</summary>
    public bool HidesStates => Misreading.Length > 0 || States.Phased.Length > 0;

    public IEnumerable<int> Codes => Enumerable.Range(0, Olds + Scale.Count);

    /// <summary>The set of states that can be recorded with a code.</summary>
    public ulong Behind(int code) => behind[code];

    /// <summary>The ratings that a code stands for if nothing was misread.</summary>
    public int[] AtFaceValue(int code) => code >= Olds
        ? [code - Olds]
        : [.. Conversion.Where(row => row.Columns.Contains(code)).Select(row => row.Rating)];

    /// <summary>The true ratings that can be recorded with a code.</summary>
    public int[] Ratings(int code) => [.. Enumerable.Range(0, Scale.Count).Where(rating => Array.Exists(ReadAs(rating), AtFaceValue(code).Contains))];

    public int[] ReadAs(int rating) => Misreading.Length == 0 ? [rating] : Misreading[rating].Columns;

    /// <summary>"old B", or "C".</summary>
    public string Label(int code) => code < Olds ? "old " + OldScale!.Labels[code] : Scale.Labels[code - Olds];

    // A new record's own rating comes last, so that the parameters are the chances of anything else.
    private ShareRow StartRow(int code, ShareRow? old)
    {
        if (old is { Stated: not null })
        {
            return old with { Columns = Array.ConvertAll(old.Columns, States.First) };
        }

        var own = old is null ? States.First(code - Olds) : -1;
        int[] states = [.. HiddenStates.In(behind[code])];
        return new(RowKind.Start, code, [.. Array.FindAll(states, state => state != own), .. Array.FindAll(states, state => state == own)]);
    }
}
