using System.Text.RegularExpressions;
using Deterioration.Interactive;
using Deterioration.Views;

namespace Deterioration.Cli.Tests;

/// <summary>Dependencies point one way, between the projects and between the folders of the core.</summary>
public sealed partial class DependencyTests
{
    private static readonly string[] Families = ["Ratings", "Lifetimes", "Repairable"];

    [Theory]
    [InlineData(typeof(Result), "Plotly|Microsoft.DotNet.Interactive|Microsoft.CodeAnalysis|System.Console|Deterioration")]
    [InlineData(typeof(HtmlReport), "Microsoft.DotNet.Interactive|Microsoft.CodeAnalysis|System.Console|Deterioration.(Interactive|Cli)")]
    [InlineData(typeof(DeteriorationExtension), "System.CommandLine|Deterioration.Cli")]
    public void Assembly_References_StayBelowIt(Type member, string forbidden) =>
        Assert.All(member.Assembly.GetReferencedAssemblies(), reference => Assert.DoesNotMatch($"^({forbidden})", reference.Name!));

    [Theory]
    [InlineData("Numerics", "Data", "Inference", "Ratings", "Lifetimes", "Repairable", "Policies")]
    [InlineData("Data", "Inference", "Ratings", "Lifetimes", "Repairable", "Policies")]
    [InlineData("Inference", "Ratings", "Lifetimes", "Repairable", "Policies")]
    [InlineData("Ratings", "Lifetimes", "Repairable", "Policies")]
    [InlineData("Lifetimes", "Ratings", "Repairable", "Policies")]
    [InlineData("Repairable", "Ratings", "Lifetimes", "Policies")]
    public void Folder_OfTheCore_UsesNothingAboveOrBesideIt(string folder, params string[] forbidden) =>
        Assert.DoesNotContain(Uses(folder), use => forbidden.Contains(use.Namespace));

    [Fact]
    public void Uses_ModelFamilies_FindsThatEachRestsOnInference() =>
        Assert.All(Families, family => Assert.Contains(Uses(family), use => use.Namespace == "Inference"));

    // Another folder's type is reached by a using line, or by its folder's name before the type's.
    private static List<(string File, string Namespace)> Uses(string folder)
    {
        var types = typeof(Result).Assembly.GetTypes().Select(type => $"{type.Namespace}.{type.Name.Split('`')[0]}").ToHashSet();
        return
        [
            .. from file in Directory.GetFiles(Repository.File($"src/Deterioration/{folder}"), "*.cs", SearchOption.AllDirectories)
               where !IsCompiledAbove(folder, file)
               from use in Use().Matches(Comment().Replace(File.ReadAllText(file), ""))
               where !use.Groups["type"].Success || types.Contains($"Deterioration.{use.Groups["folder"]}.{use.Groups["type"]}")
               select (Path.GetFileName(file), use.Groups["folder"].Value),
        ];
    }

    private static bool IsCompiledAbove(string folder, string file) =>
        Path.GetRelativePath(Repository.File($"src/Deterioration/{folder}"), file).Split(Path.DirectorySeparatorChar)[0] is "Views" or "Commands";

    [GeneratedRegex(@"\bDeterioration\.(?<folder>\w+)|(?<![\w.])(?<folder>[A-Z]\w+)\.(?<type>[A-Z]\w+)")]
    private static partial Regex Use();

    [GeneratedRegex(@"^\s*//.*", RegexOptions.Multiline)]
    private static partial Regex Comment();
}
