using Deterioration.Reporting;
using Microsoft.Data.Analysis;

namespace Deterioration;

/// <summary>Anything that shows itself: as HTML in a notebook, as text elsewhere, and as a data frame for further work.</summary>
public abstract class Result
{
    private protected Result()
    {
    }

    /// <summary>The result's numbers, unrounded. An estimate with an interval takes three columns.</summary>
    public virtual DataFrame ToDataFrame() => Describe().Blocks.OfType<Table>().First().ToDataFrame();

    /// <summary>The result as plain text, with aligned tables.</summary>
    public override string ToString() => TextReport.Render(Describe());

    /// <summary>What to show, in no particular format. Every renderer starts from this.</summary>
    internal abstract Report Describe();
}
