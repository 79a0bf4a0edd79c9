namespace Deterioration.Benchmarks;

/// <summary>A measurement that prints a Markdown table. The program finds every class that implements this.</summary>
internal interface IBenchmark
{
    /// <summary>The first argument, which chooses it.</summary>
    string Name { get; }

    void Run(string[] arguments);
}
