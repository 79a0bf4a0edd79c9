using Microsoft.Data.Analysis;

namespace Deterioration.Data;

/// <summary>Data sets that come with the library. data/README.md gives the source of each.</summary>
public static partial class Datasets
{
    /// <summary>Reads a file of the data folder, which is embedded in the assembly: "valve-seats.csv", "published/table-4.csv".</summary>
    internal static Records Read(string file, ReadOptions? options = null)
    {
        var assembly = typeof(Datasets).Assembly;
        var resource = Array.Find(assembly.GetManifestResourceNames(), name => name.Replace('\\', '/') == "data/" + file)
            ?? throw new InvalidOperationException($"data/{file} is not embedded in the library.");
        using var stream = assembly.GetManifestResourceStream(resource)!;
        return TableFile.Read(stream, Path.GetFileName(file), options ?? ReadOptions.Default);
    }

    /// <summary>The same as a data frame: doubles where a whole column is numbers, and otherwise text.</summary>
    internal static DataFrame Frame(string file, ReadOptions? options = null) => Read(file, options).ToDataFrame();
}
