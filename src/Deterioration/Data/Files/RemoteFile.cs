using System.Security.Cryptography;

namespace Deterioration.Data;

/// <summary>A published file that may not be shipped with the library, known by its SHA-256.</summary>
internal sealed record RemoteFile(string Name, Uri Address, string Sha256)
{
    private const int MostBytes = 64 << 20;

    /// <summary>The user's folder for downloads.</summary>
    public static string Cache => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "Deterioration");

    /// <summary>The file's path in the user's folder or else the cache, or null. A file of that name with other content is an error.</summary>
    /// <param name="folder">The folder that the user named, if any.</param>
    /// <param name="cache">Where downloads go.</param>
    /// <param name="download">Whether to fetch the file if it is in neither, or if the cache's copy is damaged.</param>
    public string? Find(string? folder, string cache, bool download)
    {
        var cached = Path.Combine(cache, Name);
        var path = !string.IsNullOrEmpty(folder) && File.Exists(Path.Combine(folder, Name)) ? Path.Combine(folder, Name) : cached;
        if (File.Exists(path) && TableFile.Open(path, stream => Matches(SHA256.HashData(stream))))
        {
            return path;
        }

        if (download && path == cached)
        {
            Download(cached);
            return cached;
        }

        return File.Exists(path)
            ? throw new DeteriorationException($"{path} is not the published file: its SHA-256 is not {Sha256}. Replace it or remove it.")
            : null;
    }

    private bool Matches(byte[] hash) => Convert.ToHexStringLower(hash) == Sha256;

    private void Download(string path)
    {
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = !Address.IsLoopback }) { MaxResponseContentBufferSize = MostBytes };
            var bytes = client.GetByteArrayAsync(Address).GetAwaiter().GetResult();
            if (!Matches(SHA256.HashData(bytes)))
            {
                throw new DeteriorationException($"{Address} did not give the published file: its SHA-256 is not {Sha256}. Nothing was kept.");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            AtomicFile.Write(path, FileKind.Ours, stream => stream.Write(bytes));
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException or IOException or UnauthorizedAccessException)
        {
            throw new DeteriorationException($"{Address} could not be downloaded ({error.Message}). You can fetch it yourself and save it as {path}.", error);
        }
    }
}
