using Deterioration.Data;
using Deterioration.Inference;
using Microsoft.Data.Analysis;

namespace Deterioration;

public abstract partial class Fit
{
    /// <summary>A posterior from the draws of your own sampler, with the library's diagnostics, intervals and plots.</summary>
    /// <param name="names">The parameters.</param>
    /// <param name="chains">Each chain's draws in order, without the warm-up. A draw holds a value for each name.</param>
    public static Fit FromDraws(IEnumerable<string> names, params IEnumerable<IEnumerable<double[]>> chains) =>
        ImportedFit.Of([.. names], [.. chains.Select(chain => chain.Select(draw => draw.ToArray()).ToArray())]);

    /// <summary>
    /// A posterior from a table with a row for each draw and a column for each parameter, as <see cref="Draws"/> gives.
    /// A column "chain" or ".chain" separates the chains, and "draw", ".draw", "iteration" and ".iteration" are ignored.
    /// </summary>
    public static Fit FromDraws(DataFrame draws) => ImportedFit.Of(Records.From(draws));

    /// <summary>A posterior from a delimited text file or a workbook, laid out as for <see cref="FromDraws(DataFrame)"/>.</summary>
    public static Fit FromDraws(string file) => ImportedFit.Of(Records.Read(file));
}
