using System.Collections.Concurrent;
using System.Diagnostics;
using PuppeteerSharp;

namespace Deterioration.Cli.Tests;

/// <summary>What a reader would see in a page.</summary>
internal static class PageChecks
{
    /// <summary>Opens a file, and checks that it asks for nothing else and that no script fails.</summary>
    public static async Task<IPage> OpenAloneAsync(this IBrowser browser, string file)
    {
        var address = new Uri(file).AbsoluteUri;
        var problems = new ConcurrentQueue<string>();
        var page = await browser.NewPageAsync();
        page.PageError += (_, error) => problems.Enqueue(error.Message);
        page.Request += (_, sent) =>
        {
            if (sent.Request.Url != address && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                problems.Enqueue("Asked for " + sent.Request.Url);
            }
        };

        await page.GoToAsync(address, (int)ToolProcess.Patience.TotalMilliseconds);
        Assert.Empty(problems);
        return page;
    }

    public static Task<int> CountAsync(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    public static Task<string> TextAsync(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => [...document.querySelectorAll(selector)].map(item => item.innerText).join('\\n').trim()", selector);

    /// <summary>Waits for a condition. If it never holds, the failure quotes the page.</summary>
    public static async Task UntilAsync(this IPage page, string condition)
    {
        var waited = Stopwatch.StartNew();
        while (!await page.EvaluateExpressionAsync<bool>($"Boolean({condition})"))
        {
            if (waited.Elapsed > TimeSpan.FromMinutes(5))
            {
                Assert.Fail($"Never true: {condition}\n{await page.TextAsync("body")}");
            }

            await Task.Delay(100);
        }
    }

    /// <summary>Checks that every chart has a trace with something visible in it, and gives their number.</summary>
    public static async Task<int> DrawnChartsAsync(this IPage page)
    {
        var drawn = await page.EvaluateExpressionAsync<bool[]>("""
            [...document.querySelectorAll('.dtr-chart')].map(chart =>
              [...chart.querySelectorAll('.main-svg .trace path, .main-svg .hm image, .main-svg .contour path')]
                .some(mark => { const box = mark.getBoundingClientRect(); return box.width + box.height > 0; }))
            """);
        Assert.DoesNotContain(false, drawn);
        return drawn.Length;
    }
}
