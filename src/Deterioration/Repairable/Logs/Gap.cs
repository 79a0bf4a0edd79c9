namespace Deterioration.Repairable;

/// <summary>A system's failures at one recorded age.</summary>
/// <param name="Age">That age.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Span">The time before that age over which several are spaced, where a gap of 0 will not do.</param>
internal readonly record struct FailureGroup(double Age, int Count = 1, double Span = 0)
{
    public double Step => Span / Count;

    /// <summary>The age of one of them once they are spaced out. Places run from 1 to the count.</summary>
    public double AgeAt(double place) => Age - (Span * (Count - place) / Count);
}

/// <summary>The time from one recorded failure, or the start of a window, to the next; if it is open, to the end of the window.</summary>
/// <param name="System">The system's place in the log.</param>
/// <param name="From">The age at which it starts.</param>
/// <param name="End">The failures that end it, of which an open gap has none.</param>
internal readonly record struct Gap(int System, double From, FailureGroup End)
{
    public double To => End.Age;

    public int Count => End.Count;

    public bool IsOpen => End.Count == 0;

    /// <summary>The length up to the first of its failures, once they are spaced out.</summary>
    public double FirstLength => Count > 1 ? To - From - End.Span + End.Step : To - From;

    /// <summary>A gap for each of its failures, once they are spaced out.</summary>
    public IEnumerable<Gap> Singly()
    {
        var whole = this;
        return Count <= 1 ? [this] : Enumerable.Range(1, Count).Select(
            place => new Gap(whole.System, place == 1 ? whole.From : whole.End.AgeAt(place - 1), new(whole.End.AgeAt(place))));
    }
}
