namespace Deterioration.Testing;

/// <summary>Real files that may not be redistributed, in the folder that DETERIORATION_DATA names.</summary>
internal static class OutsideData
{
    private static readonly string? Folder = Environment.GetEnvironmentVariable("DETERIORATION_DATA");

    public static string? SkipReason => string.IsNullOrEmpty(Folder)
        ? "Needs real data that we may not ship: set DETERIORATION_DATA to its folder (see docs/validation.md)."
        : null;

    // A relative folder is relative to the checkout, since tests run in their output folder.
    public static string File(string name) => Path.GetFullPath(Path.Combine(Folder!, name), Repository.Root);
}

/// <summary>A fact that needs <see cref="OutsideData"/>.</summary>
internal sealed class OutsideFactAttribute : FactAttribute
{
    public OutsideFactAttribute() => Skip = OutsideData.SkipReason;
}

/// <summary>A theory that needs <see cref="OutsideData"/>.</summary>
internal sealed class OutsideTheoryAttribute : TheoryAttribute
{
    public OutsideTheoryAttribute() => Skip = OutsideData.SkipReason;
}
