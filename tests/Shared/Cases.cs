namespace Deterioration.Testing;

/// <summary>Small made-up files, each of which once got a wrong answer.</summary>
internal static class Cases
{
    public static string File(string name) => Repository.File($"tests/Cases/{name}");
}
