using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Deterioration.Data;

namespace Deterioration.Saving;

/// <summary>
/// A saved fit: JSON, compressed with gzip, whose checksum shows damage. The records named Saved… are the format that docs/saved-format.md
/// describes. Old files must keep loading, so a member is never renamed or removed, and a new one has a default.
/// A new member that a released reader would misread the file by ignoring needs a new version.
/// </summary>
internal sealed partial record FitFile(
    string Format, int Version, IReadOnlyList<SavedParameter> Parameters, double Level, bool ClusteredErrors, bool PlugIn, SavedModel Model, SavedEstimation Estimation)
{
    public const int CurrentVersion = 2;
    private const string FormatName = "deterioration-fit";

    public static void Write(Fit fit, string path)
    {
        var models = SavedModels.Beside(fit.GetType());
        var file = new FitFile(
            FormatName, CurrentVersion, ParametersOf(fit), fit.Level, fit.UsesClusteredErrors, fit.IsPlugIn, models.Of(fit), SavedEstimation.Of(fit.Estimation));
        AtomicFile.Write(path, FileKind.SavedFit, stream =>
        {
            using var packed = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            JsonSerializer.Serialize(packed, file, models.Json);
        });
    }

    public static Fit Read(string path, SavedModels models) => TableFile.Open(path, stream =>
    {
        CheckVersion(stream, path);
        try
        {
            using var packed = Unpack(stream);
            return JsonSerializer.Deserialize<FitFile>(packed, models.Json)!.Restore();
        }
        catch (Exception error) when (error is not (OutOfMemoryException or IOException))
        {
            // A file that was changed and packed again can be wrong in any way, and whatever then fails means the same to the user.
            throw new DeteriorationException($"{path} is damaged or cut short, and the fit in it cannot be loaded. Use another copy, or fit again.", error);
        }
    });

    private static GZipStream Unpack(Stream stream)
    {
        stream.Position = 0;
        return new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true);
    }

    // Apart from the rest, which a newer version may lay out in a way that this one cannot parse.
    private static void CheckVersion(Stream stream, string path)
    {
        var start = new byte[128];
        try
        {
            using var packed = Unpack(stream);
            packed.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            Array.Clear(start);
        }

        var version = Start().Match(Encoding.ASCII.GetString(start)) is { Success: true } match
            ? NumberText.Parse(match.Groups[1].Value)
            : throw new DeteriorationException($"{path} is not a saved fit, or its start is damaged. Fits are saved by Save(file) or --save.");
        if (version > CurrentVersion)
        {
            throw new DeteriorationException(
                $"{path} is in version {NumberText.Write(version)} of the saved format, and this release reads up to version {CurrentVersion}. Update the library to load it.");
        }
    }

    private static SavedParameter[] ParametersOf(Fit fit) => [.. fit.Definitions.Select(definition => new SavedParameter(definition.Name, definition.Value(fit.Estimation.Point)))];

    [GeneratedRegex($$"""^\s*\{\s*"format"\s*:\s*"{{FormatName}}"\s*,\s*"version"\s*:\s*([1-9][0-9]*)""")]
    private static partial Regex Start();

    // The point means something only to the code that laid it out. The parameters, saved by name, show that it still means the same.
    private Fit Restore()
    {
        var fit = Model.Restore(Estimation.Restore()).With<Fit>(Level, ClusteredErrors, PlugIn);
        var restored = ParametersOf(fit);
        var same = restored.Length == Parameters.Count && restored.Zip(Parameters).All(pair => pair.First.Name == pair.Second.Name
            && (pair.First.Value.Equals(pair.Second.Value) || Math.Abs(pair.First.Value - pair.Second.Value) <= 1e-9 * Math.Abs(pair.Second.Value)));
        return same && Sound.AreAllGiven(fit.LeftOut) && Level is > 0 and < 1 && !(ClusteredErrors && fit.Estimation.Clustered is null) ? fit : throw new InvalidDataException("The parts of the fit do not agree.");
    }
}

/// <summary>A parameter's value at the fit's point.</summary>
internal sealed record SavedParameter(string Name, double Value);
