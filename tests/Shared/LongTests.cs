namespace Deterioration.Testing;

/// <summary>The switch for calibrations, and for tests that install packages or start a browser or the real kernel.</summary>
internal static class LongTests
{
    public static string? SkipReason => Environment.GetEnvironmentVariable("DETERIORATION_LONG_TESTS") == "1"
        ? null
        : "A long test: set DETERIORATION_LONG_TESTS=1 to run it, as .ci/run does.";
}

/// <summary>A fact that is one of the <see cref="LongTests"/>.</summary>
internal sealed class LongFactAttribute : FactAttribute
{
    public LongFactAttribute() => Skip = LongTests.SkipReason;
}

/// <summary>A theory that is one of the <see cref="LongTests"/>.</summary>
internal sealed class LongTheoryAttribute : TheoryAttribute
{
    public LongTheoryAttribute() => Skip = LongTests.SkipReason;
}
