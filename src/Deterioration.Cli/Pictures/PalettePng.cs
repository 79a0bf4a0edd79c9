using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace Deterioration.Cli.Pictures;

/// <summary>
/// Writes a chart as a PNG with a small palette. A chart has a few colours and many blends of them at edges. Merging
/// the blends makes the file several times smaller than a browser's, which keeps committed notebooks small.
/// </summary>
internal static class PalettePng
{
    private const int MostColours = 256;

    // A colour on this many pixels is a line or an area, and is kept exactly if it can be told from the others.
    private const int SolidPixels = 1500;
    private const int SolidDistance = 4;
    private const int BlendDistance = 30;

    /// <summary>Encodes opaque pixels, given row by row as red, green, blue and alpha bytes.</summary>
    public static byte[] Encode(byte[] pixels, int width)
    {
        var colours = Enumerable.Range(0, pixels.Length / 4).Select(i => new Colour(pixels[4 * i], pixels[(4 * i) + 1], pixels[(4 * i) + 2])).ToArray();
        var counts = colours.CountBy(colour => colour).OrderByDescending(pair => pair.Value).ToList();
        var palette = new List<Colour>();
        foreach (var (colour, count) in counts)
        {
            var least = count >= SolidPixels ? SolidDistance : BlendDistance;
            if (palette.Count < MostColours && palette.TrueForAll(other => colour.Distance(other) >= least))
            {
                palette.Add(colour);
            }
        }

        var indices = counts.ToDictionary(pair => pair.Key, pair => (byte)palette.IndexOf(palette.MinBy(pair.Key.Distance)));
        using var rows = new MemoryStream();
        using (var deflate = new ZLibStream(rows, CompressionLevel.SmallestSize))
        {
            foreach (var row in colours.Chunk(width))
            {
                deflate.Write([0, .. row.Select(colour => indices[colour])]); // 0: the row is not filtered
            }
        }

        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk("IHDR", [.. BigEndian((uint)width), .. BigEndian((uint)(colours.Length / width)), 8, 3, 0, 0, 0]), // 8 bits, with a palette
            .. Chunk("PLTE", [.. palette.SelectMany(colour => new[] { colour.Red, colour.Green, colour.Blue })]),
            .. Chunk("IDAT", rows.ToArray()),
            .. Chunk("IEND", []),
        ];
    }

    private static byte[] Chunk(string type, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(System.IO.Hashing.Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }

    private readonly record struct Colour(byte Red, byte Green, byte Blue)
    {
        public int Distance(Colour other) => Math.Max(Math.Abs(Red - other.Red), Math.Max(Math.Abs(Green - other.Green), Math.Abs(Blue - other.Blue)));
    }
}
