namespace Deterioration.Data;

/// <summary>Tells whether two names lead to one file.</summary>
internal static class FileIdentity
{
    private const int MostLinks = 40;

    /// <summary>The full path with every symbolic link followed, those among its folders too. The file need not exist.</summary>
    public static string RealPath(string path) => Follow(Path.GetFullPath(path), MostLinks);

    public static bool AreSame(string first, string second)
    {
        var one = new FileInfo(RealPath(first));
        var other = new FileInfo(RealPath(second));
        if (!one.Exists || !other.Exists)
        {
            var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
            return one.FullName.Equals(other.FullName, comparison);
        }

        // .NET does not tell a file's number, but hard links share all else. An exact copy passes too, which errs safely.
        return one.FullName == other.FullName
            || (one.Length > 0 && one.Length == other.Length && one.LastWriteTimeUtc == other.LastWriteTimeUtc && HaveSameBytes(one, other));
    }

    private static string Follow(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        // The folder comes first, since a link's ".." starts from where the link really is.
        var folder = Follow(parent, linksLeft);
        var entry = new FileInfo(Path.GetFullPath(Path.Combine(folder, Path.GetFileName(path))));
        if (entry.LinkTarget is not { } target)
        {
            return entry.FullName;
        }

        return linksLeft > 0
            ? Follow(Path.Combine(folder, target), linksLeft - 1)
            : throw new DeteriorationException($"{path} is a link that leads round in a circle.");
    }

    private static bool HaveSameBytes(FileInfo one, FileInfo other) => Hash(one).AsSpan().SequenceEqual(Hash(other));

    private static byte[] Hash(FileInfo file) => TableFile.Open(file.FullName, System.Security.Cryptography.SHA256.HashData);
}
