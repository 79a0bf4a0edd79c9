using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>How much faster or slower than in a typical year assets worsened, and were repaired, in each year. It shows as a chart.</summary>
public sealed class YearEffects : Result
{
    private readonly RatingFit fit;

    internal YearEffects(RatingFit fit)
    {
        this.fit = fit;
        var layout = fit.Layout.Rates.Years ?? throw new DeteriorationException(
            "This fit takes all years as alike. Let them differ with VaryingByYear, or --vary year.");
        Years = [.. Enumerable.Range(0, layout.Span.Count).Select(year => layout.Span.Origin + (year * layout.Span.Width))];
        Worsening = Factors(up: false);
        Repair = layout.Downs < layout.Basis.Lanes ? Factors(up: true) : [];

        Estimate[] Factors(bool up) => fit.Map(point => [.. Years.Select((_, year) => Math.Exp(layout.MeanEffect(point, year, up)))]);
    }

    /// <summary>The time at which each year begins. With one inspection a year, 2007 is the time between those of 2007 and 2008.</summary>
    public IReadOnlyList<double> Years { get; }

    /// <summary>Each year's factor on the rates of worsening, averaged over the ratings. 1 is the mean of these years.</summary>
    public IReadOnlyList<Estimate> Worsening { get; }

    /// <summary>The same for the rates of repair. Empty if the model has none.</summary>
    public IReadOnlyList<Estimate> Repair { get; }

    internal override Report Describe() => new("Each year's factor on the rates", [
        new Table(
            ["year", "worsening", .. Repair.Count > 0 ? ["repair"] : Array.Empty<string>()],
            [.. Years.Select((year, i) => (Cell[])[new Cell(Format.Plain(year), year), Cell.Of(Worsening[i], 2), .. Repair.Skip(i).Take(1).Select(factor => Cell.Of(factor, 2))])]),
        new Note("A factor of 0.5 means half the usual rate. A change in how inspectors rate shows here as a change in the rates."),
        .. FitReport.Footnotes(fit, average: false)]);
}
