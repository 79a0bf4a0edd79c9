using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Deterioration.Data;

/// <summary>A kind of file that we write. A file is only ever replaced by one of its own kind.</summary>
internal sealed class FileKind
{
    public static readonly FileKind SavedFit = new("a saved fit", @"^\s*\{\s*""format""\s*:\s*""deterioration-fit""");
    public static readonly FileKind Study = new("a saved simulation study", @"^\s*\{\s*""format""\s*:\s*""deterioration-study");
    public static readonly FileKind Notebook = new("a notebook", @"^\s*\{\s*""(cells|nbformat)""", ".ipynb");
    public static readonly FileKind Draws = new("a file of draws", "^# model = ");
    public static readonly FileKind Png = new("a PNG picture", @"^.PNG\r\n");
    public static readonly FileKind Svg = new("an SVG picture", @"^\s*(<\?xml[^>]*>\s*)?<svg", ".svg");
    public static readonly FileKind Html = new("an HTML page", @"^\s*<(?i:!doctype html|html)", ".html", ".htm");
    public static readonly FileKind Csv = new("a CSV table", null, ".csv");
    public static readonly FileKind Parquet = new("a Parquet table", @"^PAR1\x15");
    public static readonly FileKind Markdown = new("a Markdown document", null, ".md");
    public static readonly FileKind Latex = new("a LaTeX document", null, ".tex");
    public static readonly FileKind Json = new("a JSON file", null, ".json");

    /// <summary>A file whose place and name we chose, as in a cache. Whatever is there is ours, however damaged.</summary>
    public static readonly FileKind Ours = new("a file of this library's", null);

    private static readonly FileKind[] Known = [SavedFit, Study, Notebook, Draws, Png, Svg, Html, Csv, Parquet, Markdown, Latex, Json];

    private readonly string? start;
    private readonly string[] endings;

    /// <param name="name">The kind in the user's terms.</param>
    /// <param name="start">A pattern for how such a file starts, if all do alike.</param>
    /// <param name="endings">The endings of a name that show the kind where the start does not.</param>
    private FileKind(string name, string? start, params string[] endings)
    {
        Name = name;
        this.start = start;
        this.endings = endings;
    }

    public string Name { get; }

    /// <summary>The kind of an existing file, by how it starts or else by its name. Null if it is none that we write.</summary>
    public static FileKind? Of(string path)
    {
        var text = Start(path);
        var ending = Path.GetExtension(path);
        return Array.Find(Known, kind => kind.start is not null && Regex.IsMatch(text, kind.start))
            ?? Array.Find(Known, kind => kind.endings.Contains(ending, StringComparer.OrdinalIgnoreCase));
    }

    private static string Start(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var isPacked = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        using var reader = new StreamReader(isPacked ? new GZipStream(file, CompressionMode.Decompress) : file, Encoding.UTF8);
        var start = new char[256];
        try
        {
            return new string(start, 0, reader.Read(start));
        }
        catch (InvalidDataException)
        {
            return "";
        }
    }
}
