using System.Collections.Concurrent;
using System.Reflection;
using Deterioration.Reporting;
using Plotly.NET;

namespace Deterioration.Views;

/// <summary>Shows a result as a chart, not as a table, if one of its charts is marked <c>[DefaultChart]</c>. A new one needs no line here.</summary>
internal static class ResultCharts
{
    private static readonly ConcurrentDictionary<Assembly, Entry[]> ByAssembly = [];

    /// <summary>The types of which every result is a chart. A kernel chooses the forms of an output by its type alone.</summary>
    public static IEnumerable<Type> Always => EntriesFor(typeof(Result)).Where(entry => entry.IsAlways).Select(entry => entry.Type);

    /// <summary>The chart that stands for a result, if it has one.</summary>
    public static GenericChart? Default(Result result)
    {
        var entry = Array.Find(EntriesFor(result.GetType()), entry => entry.Type.IsInstanceOfType(result));
        return (GenericChart?)entry?.Draw.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [result], null);
    }

    /// <summary>A result as HTML: its chart under its warnings and the rows left out, or else its tables.</summary>
    public static string Html(Result result, bool pictureOnly = false)
    {
        var report = result.Describe();
        return Default(result) is { } chart
            ? HtmlReport.Render([.. report.Blocks.Where(block => Caveat(block) is not null)]) + ChartHtml.Render(chart, pictureOnly)
            : HtmlReport.Render(report);
    }

    /// <summary>What the HTML shows above a result's chart, in sentences.</summary>
    public static IEnumerable<string> Caveats(Result result) => result.Describe().Blocks.Select(Caveat).OfType<string>();

    private static string? Caveat(Block block) => block switch
    {
        Warning warning => warning.Text,
        Table table => table.Caveat,
        _ => null,
    };

    // The core's results have their charts here, and any others have them in their own assembly.
    private static Entry[] EntriesFor(Type result) =>
        ByAssembly.GetOrAdd(result.Assembly == typeof(Result).Assembly ? typeof(ResultCharts).Assembly : result.Assembly, Find);

    private static Entry[] Find(Assembly assembly) =>
    [
        .. from type in assembly.GetTypes()
           where type is { IsAbstract: true, IsSealed: true }
           from method in type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
           let mark = method.GetCustomAttribute<DefaultChartAttribute>()
           where mark is not null
           select new Entry(method.GetParameters().Single().ParameterType, !mark.Sometimes, method),
    ];

    private sealed record Entry(Type Type, bool IsAlways, MethodInfo Draw);
}
