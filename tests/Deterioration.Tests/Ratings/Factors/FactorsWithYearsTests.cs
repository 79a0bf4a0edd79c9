using Deterioration.Inference;
using Deterioration.Ratings;
using Xunit.Abstractions;
using static Deterioration.Tests.Ratings.Factors.Districts;

namespace Deterioration.Tests.Ratings.Factors;

public sealed class FactorsWithYearsTests(ITestOutputHelper output)
{
    private static readonly RatingModel Both = Steps.VaryingBy("district").VaryingByYear();

    [Theory]
    [InlineData(200, 20, 0.6)]
    [InlineData(200, 5, 0.6)]
    [InlineData(200, 20, 0)]
    [InlineData(200, 200, 0.6)]
    public void Probe(int assets, int districts, double spread)
    {
        var data = Yearly(assets, districts, spread);
        var start = Environment.CpuUsage.TotalTime;
        var (approximate, exact) = (Both.Fit(data), Both.Sample(data, null, new SamplerOptions { Chains = 2, Warmup = 200, Draws = 800 }));
        output.WriteLine($"{Environment.CpuUsage.TotalTime - start} {string.Join(' ', approximate.Warnings.Concat(exact.Warnings))}");
        foreach (var (a, e) in approximate.Parameters.Zip(exact.Parameters))
        {
            output.WriteLine($"{a.Name,-26} {a.Median:F3} ({a.Lower:F3} {a.Upper:F3}) sd {a.StandardError:F3} | {e.Median:F3} ({e.Lower:F3} {e.Upper:F3}) sd {e.StandardError:F3} ess {e.EssBulk:F0}");
        }

        var (f, g) = (approximate.Factors(), exact.Factors());
        output.WriteLine($"{f[0].Factor} | {g[f[0].Name].Factor}; {f[^1].Factor} | {g[f[^1].Name].Factor}; chance {f.Max(each => Math.Abs(each.ChanceAmongFastest - g[each.Name].ChanceAmongFastest)):F3}");
        output.WriteLine($"{approximate.Forecast(10)[10, 4]} | {exact.Forecast(10)[10, 4]}");
    }
}
