using System.Text.Json;
using System.Text.Json.Serialization;
using Deterioration.Data;

namespace Deterioration.Inference;

/// <summary>A <see cref="SimulationStudy"/> as JSON. Numbers read back exactly.</summary>
internal sealed record StudyFile(string Format, int Seed, IReadOnlyDictionary<string, double> Truths, IReadOnlyList<ReplicateOutcome> Replicates)
{
    private const string CurrentFormat = "deterioration-study/1";

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static void Write(SimulationStudy study, string path)
    {
        var file = new StudyFile(CurrentFormat, study.Seed, study.Truths, study.Outcomes);
        AtomicFile.Write(path, FileKind.Study, stream => JsonSerializer.Serialize(stream, file, Options));
    }

    public static SimulationStudy Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<StudyFile>(File.ReadAllBytes(path), Options) is { Format: CurrentFormat, Replicates: [_, ..] } file && file.Replicates.All(IsWhole)
                ? new SimulationStudy(file.Seed, file.Replicates, file.Truths)
                : throw new JsonException();
        }
        catch (JsonException failure)
        {
            throw new DeteriorationException($"{path} is not a saved simulation study, or it is cut short.", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DeteriorationException($"Cannot read {path}: {failure.Message}", failure);
        }
    }

    // The serialiser does not check the items of a list for null.
    private static bool IsWhole(ReplicateOutcome? outcome) => outcome is { Number: > 0 }
        && outcome.Measurements.All(measurement => measurement is { Value: not double.NaN }) && outcome.Failures.All(message => message is not null);
}
