using System.IO.Compression;
using System.Text;
using Deterioration.Data;
using Deterioration.Inference;
using Deterioration.Ratings;
using Deterioration.Repairable;
using Microsoft.Data.Analysis;
using static Deterioration.Tests.Data.Sample;

namespace Deterioration.Tests.Saving;

public sealed class FitFileTests : IDisposable
{
    private static readonly string Fixtures = Repository.File("tests/Deterioration.Tests/Saving/Fixtures");
    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> Samples => [.. SampleFits.All.Keys, .. SampleRatingFits.All.Keys];

    public static TheoryData<string> Kept => [.. Directory.GetFiles(Fixtures, "*.fit").Select(file => Path.GetFileName(file))];

    private string Scratch => Path.Combine(folder.Path, "scratch.fit");

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Samples))]
    public void Load_GivesIdenticalAnswers(string sample)
    {
        var fit = (SampleFits.All.GetValueOrDefault(sample) ?? SampleRatingFits.All[sample])();
        fit.Save(Scratch);
        var first = File.ReadAllBytes(Scratch);

        var loaded = Fit.Load(Scratch);
        loaded.Save(Scratch);

        Assert.IsType(fit.GetType(), loaded);
        Assert.Equal(Answers(fit).Select(Unrounded), Answers(loaded).Select(Unrounded));
        Assert.Equal(Unpack(first), Unpack(File.ReadAllBytes(Scratch)));
    }

    // A fixture is never written again: it stands for the files that users already have. Beside it are the parameters that it had when saved.
    [Theory]
    [MemberData(nameof(Kept))]
    public void Load_AFileOfAnEarlierRelease(string name)
    {
        var expected = Records.Read(Path.Combine(Fixtures, Path.ChangeExtension(name, "csv")));

        var fit = Fit.Load(Path.Combine(Fixtures, name));

        Assert.Equal(expected.Count, fit.Parameters.Count);
        Assert.All(fit.Parameters.Index(), parameter =>
        {
            Assert.Equal(expected["parameter"].Text(parameter.Index), parameter.Item.Name);
            Assert.Equal(expected["estimate"].Number(parameter.Index), parameter.Item.Estimate, 1e-9);
            Assert.Equal(expected["upper"].Number(parameter.Index), parameter.Item.Upper!.Value, 1e-9);
        });
        Assert.All(Answers(fit).Select(Unrounded), Assert.NotEmpty);
    }

    [Fact]
    public void Load_EveryModelHasAFixture() => Assert.Equal(
        typeof(Fit).Assembly.GetExportedTypes().Where(type => type.IsSubclassOf(typeof(Fit)) && !type.IsAbstract).ToHashSet(),
        Directory.GetFiles(Fixtures, "*.fit").Select(file => Fit.Load(file).GetType()).ToHashSet());

    [Fact]
    public void Load_ASavedFitIsAPriorForTheNext()
    {
        var fit = (MarkovHazardFit)SampleFits.All["markov-mle"]();
        fit.Save(Scratch);
        SamplerOptions options = new() { Chains = 1, Warmup = 20, Draws = 20 };

        var next = fit.Model.Sample(SampleFits.Decks(2), Prior.From(Fit.Load(Scratch)), options);

        Assert.Equal(fit.Model.Sample(SampleFits.Decks(2), Prior.From(fit), options).Parameters, next.Parameters);
    }

    [Fact]
    public void Load_ADamagedFileIsRefusedOrUnchanged()
    {
        var bytes = File.ReadAllBytes(Path.Combine(Fixtures, "markov-1.fit"));
        var whole = Fit.Load(Path.Combine(Fixtures, "markov-1.fit")).Parameters;
        var (random, refused) = (new Random(1), 0);
        for (var trial = 0; trial < 200; trial++)
        {
            var damaged = bytes[..(trial % 2 == 0 ? random.Next(bytes.Length) : bytes.Length)];
            if (trial % 2 == 1)
            {
                damaged[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            }

            try
            {
                Assert.Equal(whole, Fit.Load(folder.Write("damaged.fit", damaged)).Parameters);
            }
            catch (DeteriorationException error)
            {
                refused += error.Message.Contains("damaged", StringComparison.Ordinal) ? 1 : 0;
            }
        }

        // Only gzip's own time stamp and the like can change unnoticed.
        Assert.InRange(refused, 195, 200);
    }

    [Theory]
    [InlineData("\"version\":1,", "\"version\":3,\"parameters\":7,", "version 3 of the saved format")]
    [InlineData("\"point\":[", "\"point\":[1,", "damaged")]
    [InlineData("\"terms\":[[0]", "\"terms\":[[2]", "damaged")]
    [InlineData("\"name\":\"markov\"", "\"name\":\"other\"", "damaged")]
    [InlineData("\"level\":0.9", "\"level\":9", "damaged")]
    [InlineData("\"format\"", "\"form\"", "not a saved fit")]
    public void Load_AChangedFile(string text, string changed, string message)
    {
        var json = Unpack(File.ReadAllBytes(Path.Combine(Fixtures, "markov-1.fit")));
        using (var packed = new GZipStream(File.Create(Scratch), CompressionLevel.Fastest))
        {
            packed.Write(Encoding.UTF8.GetBytes(json.Replace(text, changed, StringComparison.Ordinal)));
        }

        Refuses(() => Fit.Load(Scratch), message);
    }

    [Fact]
    public void Load_SomethingElse()
    {
        Refuses(() => Fit.Load(folder.Write("decks.csv", Clean)), "not a saved fit");
        Refuses(() => Fit.Load(Scratch), "no file \"scratch.fit\"");
        Refuses(() => Fit.Load<TrendRenewalFit>(Path.Combine(Fixtures, "markov-1.fit")), "holds a MarkovHazardFit");
    }

    [Fact]
    public void Save_OmitsTheColumnsThatTheModelDoesNotUse()
    {
        SampleFits.All["markov-mle"]().Save(Scratch);

        var json = Unpack(File.ReadAllBytes(Scratch));

        Assert.Contains("steel", json);
        Assert.DoesNotContain("private remark", json);
    }

    [Fact]
    public void Save_AFailureLeavesTheOldFile()
    {
        MarkovHazardModel.FromLives([1]).Save(Scratch);
        var old = File.ReadAllBytes(Scratch);
        var unsavable = new TrendRenewalModel(TrendFamily.Constant).WithRenewal(RenewalDistribution.From(new MathNet.Numerics.Distributions.Rayleigh(1))).WithParameters(1);

        Assert.Contains("Math.NET", Assert.Throws<DeteriorationException>(() => unsavable.Save(Scratch)).Message);
        Assert.Contains("disk is full", Assert.Throws<DeteriorationException>(() => AtomicFile.Write(Scratch, FileKind.SavedFit, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        })).Message);
        Assert.Contains("folder does not exist", Assert.Throws<DeteriorationException>(() => MarkovHazardModel.FromLives([1]).Save(Path.Combine(folder.Path, "no", "x.fit"))).Message);
        Assert.Equal(old, File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    private static IEnumerable<object> Answers(Fit fit) => fit is RatingModelFit ratings ? SampleRatingFits.Answers(ratings) : SampleFits.Answers(fit);

    private static string Unpack(byte[] bytes)
    {
        using var reader = new StreamReader(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }

    private static string Unrounded(object answer) => answer switch
    {
        DataFrame frame => string.Join('\n', frame.Rows.Select(row => string.Join(',', row.Select(Frames.Text)))),
        Estimate estimate => $"{estimate.Value:R} {estimate.Lower:R} {estimate.Upper:R}",
        Result result => result + string.Concat(result.Describe().Blocks.OfType<Reporting.Table>().Select(table => Unrounded(table.ToDataFrame()))),
        _ => answer.ToString()!,
    };
}
