using System.Text.Json.Nodes;
using PuppeteerSharp;

namespace Deterioration.Cli.Tests;

/// <summary>JupyterLab's notebook widget, as tests/JupyterLab bundles it.</summary>
internal static class LabPage
{
    public static string Folder => Path.Combine(Repository.Root, "tests", "JupyterLab", "artifacts");

    /// <summary>Shows a notebook in a window tall enough for all of it, and waits for its last cell.</summary>
    public static async Task<IPage> OpenInLabAsync(this IBrowser browser, JsonNode notebook, bool trusted, string theme)
    {
        var page = await browser.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 1100, Height = 12_000 });
        await page.SetContentAsync("<!DOCTYPE html><body class=\"jp-ThemedContainer\" style=\"margin:0\"></body>");
        await page.AddStyleTagAsync(new AddTagOptions { Path = Path.Combine(Folder, theme + ".css") });
        await page.AddStyleTagAsync(new AddTagOptions { Path = Path.Combine(Folder, "notebook.css") });
        await page.AddScriptTagAsync(new AddTagOptions { Path = Path.Combine(Folder, "notebook.js") });
        await page.EvaluateFunctionAsync("(json, trusted) => showNotebook(JSON.parse(json), trusted)", notebook.ToJsonString(), trusted);
        await page.UntilAsync($"document.querySelectorAll('.jp-Cell .jp-InputArea').length == {notebook["cells"]!.AsArray().Count}");
        return page;
    }
}
