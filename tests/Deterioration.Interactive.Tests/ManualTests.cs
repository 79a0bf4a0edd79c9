using System.Globalization;
using System.Text.RegularExpressions;
using Deterioration.Numerics;
using Microsoft.DotNet.Interactive.Events;

namespace Deterioration.Interactive.Tests;

/// <summary>The README and the manual: their C# runs as it stands, and their links lead somewhere.</summary>
public sealed partial class ManualTests
{
    // What the pages on saving, exporting and job arrays take as given.
    private const string Given = """
        var model = new MarkovHazardModel();
        var newInspections = MarkovHazardModel.FromLives([5, 10]).Simulate(200, [4, 8]);
        var (fit, posterior) = (model.Fit(newInspections), model.Sample(newInspections));
        var job = 0;
        void OneReplicate(Replicate replicate) => replicate.Record("number", replicate.Number);
        """;

    // Real files, which a page may read by name.
    private static readonly string[] RealFiles = ["nagano-bridges.csv"];

    public static TheoryData<string> PagesWithCode => [.. Pages.Where(page => Snippet().IsMatch(Read(page)) && !RealFilesOf(page).Any())];

    public static TheoryData<string> PagesWithRealData => [.. Pages.Where(page => RealFilesOf(page).Any())];

    private static IEnumerable<string> Pages => Directory.GetFiles(Repository.File("docs"), "*.md")
        .Concat(Directory.GetFiles(Repository.Root, "*.md"))
        .Concat(Directory.GetDirectories(Repository.File("src")).SelectMany(project => Directory.GetFiles(project, "README.md")))
        .Select(file => Path.GetRelativePath(Repository.Root, file).Replace('\\', '/'))
        .Order(StringComparer.Ordinal);

    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public Task Snippets_Run(string page) => RunAsync(page);

    [OutsideTheory]
    [MemberData(nameof(PagesWithRealData))]
    public Task Snippets_OnRealData_Run(string page) => RunAsync(page);

    [Fact]
    public void Links_LeadToFilesOfTheProject() => Assert.Empty(
        from page in Pages
        from link in Link().Matches(Read(page))
        where !Path.Exists(Path.Combine(Path.GetDirectoryName(Repository.File(page))!, link.Groups[1].Value))
        select $"{page}: {link.Value}");

    [Fact]
    public void Links_ToSections_FindTheirHeadings() => Assert.Empty(
        from page in Pages
        from link in SectionLink().Matches(Read(page))
        let target = link.Groups[1].Value is "" ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
        where !Anchors(target).Contains(link.Groups[2].Value)
        select $"{page}: {link.Value}");

    // As GitHub makes them.
    private static IEnumerable<string> Anchors(string page) =>
        from line in Read(page).Split('\n')
        where line.StartsWith('#')
        select string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(sign => char.IsLetterOrDigit(sign) || sign is '-' or '_'));

    private static async Task RunAsync(string page)
    {
        using var folder = new TemporaryFolder();
        WriteFiles(folder);
        foreach (var name in RealFilesOf(page))
        {
            File.Copy(OutsideData.File(name), Path.Combine(folder.Path, name));
        }

        var before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = folder.Path;
        try
        {
            using var kernel = new TestKernel();
            foreach (var code in Snippet().Matches(Read(page)).Select(match => match.Groups[1].Value).Prepend(Given))
            {
                Assert.Null((await kernel.SubmitAsync(code)).OfType<CommandFailed>().Select(failure => $"{failure.Message}\n{code}").FirstOrDefault());
            }
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
    }

    private static IEnumerable<string> RealFilesOf(string page) =>
        RealFiles.Where(name => Snippet().Matches(Read(page)).Any(snippet => snippet.Value.Contains(name, StringComparison.Ordinal)));

    private static string Read(string page) => File.ReadAllText(Repository.File(page));

    private static void WriteFiles(TemporaryFolder folder)
    {
        var random = new RandomStream(1);
        var decks = "bridge,inspected,deck\n" + string.Concat(
            from bridge in Enumerable.Range(0, 200)
            from visit in Enumerable.Range(0, 2)
            select string.Create(CultureInfo.InvariantCulture, $"{bridge},{2020 + (2 * visit)}-06-01,{9 - (bridge % 5) - (visit == 1 && bridge % 3 == 0 ? 1 : 0)}\n"));
        folder.Write("decks.csv", decks);
        folder.Write("my decks.csv", decks);
        folder.Write("lives.csv", "years,failed,type,salt\n" + string.Concat(
            from device in Enumerable.Range(0, 1200)
            let type = device % 12
            let life = (6 + (type * 5 % 12)) * Math.Pow(random.Exponential(), 1 / (1 + (type / 4.0)))
            select string.Create(CultureInfo.InvariantCulture, $"{Math.Min(life, 15)},{(life < 15 ? 1 : 0)},{type},{random.Next(2)}\n")));
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#([^)]+)\)")]
    private static partial Regex SectionLink();
}
