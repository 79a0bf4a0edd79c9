using Deterioration.Reporting;

namespace Deterioration.Data;

/// <summary>Opens a file and reads it as a table.</summary>
internal static class TableFile
{
    public static Records Read(string path, ReadOptions options) => Open(path, stream => Read(stream, Path.GetFileName(path), options));

    /// <summary>Tells the format by the first bytes, since a name's ending is often wrong.</summary>
    public static Records Read(Stream stream, string source, ReadOptions options)
    {
        Span<byte> head = stackalloc byte[64];
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        return head switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Read(stream, source, options, zipped: true),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Read(stream, source, options, zipped: false),
            [0x1F, 0x8B, ..] => throw new DeteriorationException($"{source} is compressed. Unpack it first."),
            _ when options.Sheet is not null => throw new DeteriorationException($"{source} is not an Excel workbook, so it has no sheet to choose."),
            _ when head.IndexOf(NbiFile.Signature) >= 0 => NbiFile.Read(stream, source, options, allItems: true),
            _ => DelimitedText.Read(stream, source, options),
        };
    }

    /// <summary>Hands a seekable stream to a reader, and puts the file system's errors in the user's terms.</summary>
    public static T Open<T>(string path, Func<Stream, T> read)
    {
        if (!File.Exists(path))
        {
            throw new DeteriorationException(Directory.Exists(path)
                ? $"{path} is a folder, not a file."
                : $"There is no file {CellText.Quote(Path.GetFileName(path))} in {(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : Environment.CurrentDirectory)}.");
        }

        try
        {
            // Shared for writing, because a spreadsheet program often has the file open.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
            if (!file.CanSeek)
            {
                using var piped = new MemoryStream();
                file.CopyTo(piped);
                piped.Position = 0;
                return read(piped);
            }

            return file.Length <= Limits.FileBytes ? read(file) : throw new DeteriorationException(
                $"{path} has {Format.Count(file.Length, "byte")}, and the limit is {Limits.FileBytes >> 30} GB. Keep only the columns that the model needs.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DeteriorationException($"{path} cannot be read: {error.Message}", error);
        }
    }
}
