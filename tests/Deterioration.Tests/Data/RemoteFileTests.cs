using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Deterioration.Data;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Data;

public sealed class RemoteFileTests : IDisposable
{
    private const string Published = "1\t2\t3\n";
    private readonly TemporaryFolder folder = new();
    private readonly TcpListener server = new(IPAddress.Loopback, 0);
    private readonly RemoteFile remote;

    public RemoteFileTests()
    {
        server.Start();
        remote = new("decks.txt", new($"http://{server.LocalEndpoint}/decks.txt"), Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Published))));
    }

    private string Cache => Path.Combine(folder.Path, "cache");

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Find_DownloadsOnlyWhenAskedAndOnlyOnce()
    {
        Assert.Null(remote.Find(folder.Path, Cache, download: false));
        Assert.False(server.Pending());

        AnswerOnce("200 OK", Published);
        var path = remote.Find(null, Cache, download: true);

        Assert.Equal(Published, File.ReadAllText(path!));
        Assert.Equal(path, remote.Find(null, Cache, download: true));
        Assert.Equal(path, remote.Find(null, Cache, download: false));
        Assert.False(server.Pending());
    }

    [Theory]
    [InlineData("200 OK", "SHA-256")]
    [InlineData("404 Not Found", "could not be downloaded")]
    public void Find_KeepsNothingOfAWrongAnswer(string status, string message)
    {
        AnswerOnce(status, "something else");

        Refuses(() => remote.Find(null, Cache, download: true), message);
        Assert.Empty(Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void Find_InTheUsersFolder()
    {
        Assert.Equal(folder.Write("decks.txt", Published), remote.Find(folder.Path, Cache, download: true));

        folder.Write("decks.txt", "changed");
        Refuses(() => remote.Find(folder.Path, Cache, download: true), "not the published file");
        Assert.False(server.Pending());
    }

    [Fact]
    public void NewYorkDecks_WithoutTheRealFile()
    {
        var decks = Datasets.NewYorkDecks(realFile: null);

        Assert.True(decks.IsSimulated && decks.Subsample(10, 1).IsSimulated);
        Assert.Equal(32_902, decks.Count);
        Assert.Contains("simulated stand-in", decks.ToString());
    }

    // On a thread of its own, since the test blocks one of the pool's.
    private void AnswerOnce(string status, string body) => new Thread(() =>
    {
        using var client = server.AcceptTcpClient();
        using var reader = new StreamReader(client.GetStream());
        while (reader.ReadLine() is { Length: > 0 })
        {
        }

        client.GetStream().Write(Encoding.UTF8.GetBytes($"HTTP/1.1 {status}\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n{body}"));
    })
    { IsBackground = true }.Start();
}
