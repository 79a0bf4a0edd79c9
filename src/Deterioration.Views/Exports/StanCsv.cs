using System.Text.RegularExpressions;
using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Views;

/// <summary>Writes draws as CmdStan does: a file for each chain, with the settings in comments and without the warm-up.</summary>
internal static partial class StanCsv
{
    public static IReadOnlyList<string> Write(Fit fit, string file)
    {
        if (fit.Estimation is not { Chains: { } chains, Options: { } options })
        {
            throw new DeteriorationException("Only a sampled fit has chains to export. For the draws behind any fit's intervals, use Draws().Export(file).");
        }

        var names = Names(fit.Definitions.Select(definition => definition.Name));
        var files = chains.Draws.Select((_, chain) => $"{Path.ChangeExtension(file, null)}_{NumberText.Write(chain + 1)}.csv").ToList();
        files.ForEach(name => AtomicFile.Check(name, FileKind.Draws));
        foreach (var (chain, draws) in chains.Draws.Index())
        {
            ExportExtensions.WriteText(files[chain], FileKind.Draws, text =>
            {
                text.WriteLine(FormattableString.Invariant($"""
                    # model = {fit.ModelName}
                    # method = sample
                    #   sample
                    #     num_samples = {draws.Length}
                    #     num_warmup = {options.Warmup}
                    #     save_warmup = 0
                    #     thin = 1
                    #     algorithm = {Names([chains.Algorithm])[0]}
                    # id = {chain + 1}
                    # random
                    #   seed = {options.Seed}
                    lp__,{string.Join(',', names)}
                    # Adaptation terminated
                    # The log density is not kept, so lp__ is 0. The time is that of all the chains, warm-up included.
                    """));
                foreach (var (name, definition) in names.Zip(fit.Definitions).Where(pair => pair.First != pair.Second.Name))
                {
                    text.WriteLine($"# {name} is {CellText.Quote(definition.Name).Replace(',', ' ')}");
                }

                foreach (var point in draws)
                {
                    text.WriteLine("0," + string.Join(',', fit.Definitions.Select(definition => NumberText.Write(definition.Value(point)))));
                }

                var seconds = Format.Fixed(fit.Seconds, 3);
                text.WriteLine($"#\n#  Elapsed Time: 0 seconds (Warm-up)\n#                {seconds} seconds (Sampling)\n#                {seconds} seconds (Total)\n#");
            });
        }

        return files;
    }

    // Stan's names are ASCII letters, digits and underscores, and start with a letter.
    private static List<string> Names(IEnumerable<string> parameters)
    {
        var (names, taken) = (new List<string>(), new HashSet<string>());
        foreach (var parameter in parameters)
        {
            var plain = NotInAName().Replace(CellText.Plain(parameter), "_").Trim('_');
            var name = plain.Length > 0 && char.IsAsciiLetter(plain[0]) ? plain : ("b_" + plain).TrimEnd('_');
            names.Add(Enumerable.Range(1, int.MaxValue).Select(count => count == 1 ? name : $"{name}_{NumberText.Write(count)}").First(taken.Add));
        }

        return names;
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInAName();
}
