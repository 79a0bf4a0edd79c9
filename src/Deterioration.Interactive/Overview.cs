using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Deterioration.Data;
using Deterioration.Interactive.Commands;
using Deterioration.Reporting;

namespace Deterioration.Interactive;

/// <summary>What <c>#!deterioration</c> shows. It is made from the things that it lists, so it cannot fall behind them.</summary>
internal static partial class Overview
{
    public static Report Describe(IReadOnlyList<ModelCommand> models) => new("Deterioration.Interactive",
    [
        new Table(
            ["magic", "what it does"],
            [
                ["#!forecast DATA --until YEAR …", ForecastCommand.Verb.Summary],
                ["#!backtest DATA …", BacktestCommand.Verb.Summary],
                .. models.Select(model => new Cell[] { $"#!fit {model.Name} DATA …", $"Fits {model.Summary}." }),
                ["#!fit --help", "Lists the options."],
                ["#!charts pictures", "Shows charts as pictures only, which keeps the notebook small. #!charts interactive undoes it."],
                ["#!deterioration --notebooks FOLDER", "Writes the notebooks below to a folder."],
            ]),
        new Table(["data set", "what it is"], [.. DataSets()]),
        new Table(["notebook", "title"], [.. PackagedNotebooks.List().Select(notebook => new Cell[] { notebook.Path, notebook.Title })]),
    ]);

    // Each is described by the first sentence of its doc comment, from the file that the package has beside the assembly.
    private static IEnumerable<Cell[]> DataSets()
    {
        var file = Path.ChangeExtension(typeof(Datasets).Assembly.Location, ".xml");
        var comments = File.Exists(file) ? XDocument.Load(file, LoadOptions.PreserveWhitespace).Descendants("member").ToList() : [];
        return typeof(Datasets).GetMembers(BindingFlags.Public | BindingFlags.Static)
            .Where(member => member is PropertyInfo or MethodInfo { IsSpecialName: false })
            .DistinctBy(member => member.Name)
            .OrderBy(member => member.Name, StringComparer.Ordinal)
            .Select(member => new Cell[] { $"Datasets.{member.Name}{Parameters(member)}", Summary(member) });

        string Summary(MemberInfo member)
        {
            var summary = comments.Find(comment => comment.Attribute("name")!.Value[2..].Split('(')[0] == $"{typeof(Datasets).FullName}.{member.Name}")?.Element("summary");
            var text = string.Concat((summary?.Nodes() ?? []).Select(node => node switch
            {
                XElement { IsEmpty: true, FirstAttribute: { } reference } => reference.Value.Split('(')[0].Split('.')[^1],
                XElement element => element.Value,
                _ => (node as XText)?.Value,
            }));
            return SentenceEnd().Split(string.Join(' ', text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)))[0];
        }
    }

    private static string Parameters(MemberInfo member) =>
        member is MethodInfo method ? $"({string.Join(", ", method.GetParameters().Where(parameter => !parameter.IsOptional).Select(parameter => parameter.Name))})" : "";

    [GeneratedRegex(@"(?<=\.) (?=[A-Z""])")]
    private static partial Regex SentenceEnd();
}
