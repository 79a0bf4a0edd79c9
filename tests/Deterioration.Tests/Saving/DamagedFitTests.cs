using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Saving;

/// <summary>Files that were changed and packed again, so that their checksums hold.</summary>
public sealed class DamagedFitTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cut-cov-neg.fit")]
    [InlineData("cut-draws-empty.fit")]
    [InlineData("cut-to99.fit")]
    public void Load_ACase(string name) => Refuses(() => Fit.Load(Cases.File(name)), "damaged");

    [Theory]
    [InlineData("markov-mle", "estimation/covariance/0/1", "50")]
    [InlineData("markov-mle", "estimation/covariance", "null")]
    [InlineData("markov-mle", "estimation/logLikelihood", "null")]
    [InlineData("markov-mle", "model/data/pairs/interval/0", "-1")]
    [InlineData("markov-mle", "model/data/pairs/asset/0", "99999")]
    [InlineData("markov-mle", "model/data/pairs/from", "[0]")]
    [InlineData("markov-1", "estimation/chains/draws/0", "[]")]
    [InlineData("markov-1", "estimation/chains/draws/0/0/0", "\"NaN\"")]
    [InlineData("markov-1", "model/data/table/places", "[]")]
    [InlineData("replacement-1", "model/data/visits/rating/0", "99")]
    [InlineData("replacement-1", "model/data/pairs/endRow/0", "99999")]
    [InlineData("criteria-change-1", "model/data/visits/time/0", "1e9")]
    [InlineData("criteria-change-1", "model/data/visits/asset/0", "99999")]
    [InlineData("weibull-1", "model/data/time/0", "-1")]
    [InlineData("weibull-1", "model/data/type", "[0]")]
    [InlineData("weibull-2", "model/data/count/0", "0")]
    [InlineData("weibull-2", "model/data/survived/0", "99")]
    [InlineData("weibull-2", "model/data/survived", "[0]")]
    [InlineData("trend-renewal-1", "model/data/systems/0/end", "0")]
    [InlineData("trend-renewal-1", "model/data/systems", "[]")]
    public void Load_OnePartChanged(string fit, string path, string value)
    {
        var file = Path.Combine(folder.Path, "changed.fit");
        (SampleFits.All.TryGetValue(fit, out var make) ? make() : Fit.Load(Repository.File($"tests/Deterioration.Tests/Saving/Fixtures/{fit}.fit"))).Save(file);
        var json = JsonNode.Parse(new GZipStream(new MemoryStream(File.ReadAllBytes(file)), CompressionMode.Decompress))!;
        var steps = path.Split('/');
        var parent = steps[..^1].Aggregate(json, (node, step) => int.TryParse(step, out var index) ? node[index]! : node[step]!);
        _ = int.TryParse(steps[^1], out var last) ? parent[last] = JsonNode.Parse(value) : parent[steps[^1]] = JsonNode.Parse(value);
        using (var packed = new GZipStream(File.Create(file), CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(packed, json);
        }

        Refuses(() => Fit.Load(file), "is damaged or cut short");
    }
}
