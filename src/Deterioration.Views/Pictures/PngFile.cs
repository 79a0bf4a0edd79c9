using System.Buffers.Binary;
using System.IO.Hashing;

namespace Deterioration.Views.Pictures;

/// <summary>Makes a picture a PNG file that states its resolution, from which a publisher's software takes its printed size.</summary>
internal static class PngFile
{
    // The signature and the header chunk.
    private const int HeaderLength = 33;

    public static void Write(Picture picture, double millimetres, int dotsPerInch, Stream file)
    {
        var dotsPerMetre = dotsPerInch / 0.0254;
        var png = picture.ToPng((float)(millimetres / 1000 * dotsPerMetre / picture.Size.Width), small: false);

        // Skia cannot write this chunk: its length, name, dots per unit along x and y, the unit (1, a metre) and a checksum.
        var chunk = new byte[21].AsSpan();
        BinaryPrimitives.WriteInt32BigEndian(chunk, 9);
        "pHYs"u8.CopyTo(chunk[4..]);
        BinaryPrimitives.WriteInt32BigEndian(chunk[8..], (int)Math.Round(dotsPerMetre));
        chunk[8..12].CopyTo(chunk[12..]);
        chunk[16] = 1;
        BinaryPrimitives.WriteUInt32BigEndian(chunk[17..], Crc32.HashToUInt32(chunk[4..17]));

        file.Write(png.AsSpan(..HeaderLength));
        file.Write(chunk);
        file.Write(png.AsSpan(HeaderLength..));
    }
}
