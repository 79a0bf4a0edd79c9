using System.Diagnostics;
using System.Text.Json;

namespace Deterioration.Benchmarks;

/// <summary>Clocks, peers and tables.</summary>
internal static class Measure
{
    /// <summary>The processor time of this process so far, on all its threads.</summary>
    public static double ProcessSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    /// <summary>One run's result and processor seconds.</summary>
    public static (T Result, double Seconds) Once<T>(Func<T> work)
    {
        var start = ProcessSeconds;
        var result = work();
        return (result, ProcessSeconds - start);
    }

    /// <summary>The mean processor seconds of a run, over a second of runs that follow two seconds of warming up.</summary>
    public static (T Result, double Seconds) Warm<T>(Func<T> work)
    {
        Repeat(2);
        var (count, seconds) = Once(() => Repeat(1));
        return (work(), seconds / count);

        int Repeat(double duration)
        {
            var (runs, end) = (0, ProcessSeconds + duration);
            for (; ProcessSeconds < end; runs++)
            {
                work();
            }

            return runs;
        }
    }

    /// <summary>A file of the folder that DETERIORATION_DATA names.</summary>
    public static string OutsideFile(string name) => Path.Combine(
        Environment.GetEnvironmentVariable("DETERIORATION_DATA") ?? throw new InvalidOperationException($"Set DETERIORATION_DATA to the folder that holds {name}."), name);

    /// <summary>Runs an R script in the Peers folder, and reads the JSON on the last line that it prints.</summary>
    public static JsonElement R(string script, params string[] arguments) => Run("Rscript", [script, .. arguments]);

    /// <summary>Runs this program again, for what only a fresh process shows.</summary>
    public static JsonElement Fresh(params string[] arguments) => Run("dotnet", [typeof(Measure).Assembly.Location, .. arguments]);

    public static double Number(this JsonElement element, string name) => element.GetProperty(name).GetDouble();

    public static void PrintTable(string[] headers, params IEnumerable<string[]> rows)
    {
        foreach (var row in rows.Prepend(Array.ConvertAll(headers, _ => "---")).Prepend(headers))
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }

        Console.WriteLine();
    }

    private static JsonElement Run(string program, string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, WorkingDirectory = Repository.File("tests/Deterioration.Benchmarks/Peers") })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? JsonElement.Parse(output.TrimEnd().Split('\n')[^1])
            : throw new InvalidOperationException($"{program} {arguments[0]} failed. docs/performance.md lists what the peers need.");
    }
}
