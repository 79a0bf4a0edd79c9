using System.Text.Json;

namespace Deterioration.Tests;

/// <summary>Reference values that a script in this folder wrote.</summary>
internal static class Fixture
{
    public static JsonElement Read(string name) => JsonElement.Parse(File.ReadAllText(Repository.File($"tests/Deterioration.Tests/Fixtures/{name}")));

    public static double Number(this JsonElement element, string name) => element.GetProperty(name).GetDouble();

    public static T Get<T>(this JsonElement element, string name) => element.GetProperty(name).Deserialize<T>()!;
}
