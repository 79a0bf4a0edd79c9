using Deterioration.Views;
using PuppeteerSharp;

namespace Deterioration.Cli.Pictures;

/// <summary>Draws Plotly figures as PNG pictures with the notebook's own plotly.js. The browser starts with the first one.</summary>
internal sealed class ChartCamera : IAsyncDisposable
{
    // On white, since a picture cannot follow the reader's theme. The pixels come back raw, for PalettePng to pack.
    private const string Draw = """
        async json => {
          const figure = JSON.parse(json), image = new Image();
          const width = Math.round(figure.layout?.width ?? 860), height = Math.round(figure.layout?.height ?? 450);
          image.src = await Plotly.toImage(figure, { format: 'svg', width, height });
          await image.decode();
          const canvas = new OffscreenCanvas(width, height).getContext('2d');
          canvas.fillStyle = 'white';
          canvas.fillRect(0, 0, width, height);
          canvas.drawImage(image, 0, 0);
          const reader = new FileReader();
          await new Promise(done => { reader.onload = done; reader.readAsDataURL(new Blob([canvas.getImageData(0, 0, width, height).data])); });
          return { width, pixels: reader.result.split(',')[1] };
        }
        """;

    private IBrowser? browser;
    private IPage? page;

    public async Task<byte[]> TakeAsync(string figure)
    {
        if (page is null)
        {
            browser = await Chromium.LaunchAsync();
            page = await browser.NewPageAsync();
            await page.SetContentAsync("<!DOCTYPE html>" + ChartHtml.Library);
        }

        var picture = await page.EvaluateFunctionAsync<Picture>(Draw, figure);
        return PalettePng.Encode(Convert.FromBase64String(picture.Pixels), picture.Width);
    }

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    private sealed record Picture(int Width, string Pixels);
}
