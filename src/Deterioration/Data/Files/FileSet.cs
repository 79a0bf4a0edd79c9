using System.Text.RegularExpressions;

namespace Deterioration.Data;

/// <summary>Reads several files as one table, with columns matched by name.</summary>
internal static partial class FileSet
{
    /// <summary>The column that holds the year in each file's name, for yearly files with no dates in them.</summary>
    public const string FileYear = "file_year";

    public static Records Read(IEnumerable<string> paths, Func<string, Records> read)
    {
        var files = paths.SelectMany(Expand).ToList();
        var parts = files.Count > 0 ? files.ConvertAll(file => read(file)) : throw new DeteriorationException("No file was given.");
        files.ForEach(AtomicFile.Protect);
        if (parts is [var only])
        {
            return only;
        }

        parts = Inventory.MatchNames(parts);
        var years = files.ConvertAll(file => Year().Matches(Path.GetFileName(file)) is [var year] ? year.Value : null);
        return Records.Join(years.Contains(null) || parts.Exists(part => part.Find(FileYear) is not null) ? parts : [.. parts.Zip(years, WithYear)]);
    }

    /// <summary>The files that a name with * or ? stands for, in order of name; otherwise the file itself.</summary>
    public static IEnumerable<string> Expand(string path)
    {
        var (folder, name) = (Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".", Path.GetFileName(path));
        var matches = File.Exists(path) || name.AsSpan().IndexOfAny('*', '?') < 0 || !Directory.Exists(folder)
            ? []
            : Directory.GetFiles(folder, name, new EnumerationOptions()).Where(file => !Path.GetFileName(file).StartsWith("~$", StringComparison.Ordinal));
        return matches.Order(StringComparer.Ordinal).DefaultIfEmpty(path);
    }

    private static Records WithYear(Records part, string? year)
    {
        var cell = Column.Of(FileYear, [year]);
        return part.With([.. part.Columns, new ColumnView(FileYear, part.Count, _ => (cell, 0))]);
    }

    [GeneratedRegex("(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")]
    private static partial Regex Year();
}
