using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Deterioration.Data;

/// <summary>Tells UTF-8, UTF-16, Shift_JIS (code page 932) and Windows-1252 apart. The encodings returned throw on bytes that they do not know.</summary>
internal static class TextEncoding
{
    private const int Window = 1 << 16;

    // The first bytes of kana and common kanji, less those that are everyday punctuation or letters in Windows-1252.
    private static readonly SearchValues<byte> JapaneseLeads = SearchValues.Create(
        0x81, 0x82, 0x83, 0x84, 0x86, 0x87, 0x88, 0x89, 0x8B, 0x8D, 0x8F, 0x90, 0x98, 0x9B, 0x9D, 0x9F);

    // € ‘ ’ “ ” – — £ ° ± ¼ ½ ¾ Ø in Windows-1252, which stand together beside numbers, as in a ¾” pipe.
    private static readonly SearchValues<byte> WesternSigns = SearchValues.Create(
        0x80, 0x91, 0x92, 0x93, 0x94, 0x96, 0x97, 0xA3, 0xB0, 0xB1, 0xBC, 0xBD, 0xBE, 0xD8);

    public static Encoding Named(string name)
    {
        var (encode, decode) = (EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        try
        {
            var pages = CodePagesEncodingProvider.Instance;
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, CultureInfo.InvariantCulture, out var page)
                ? pages.GetEncoding(page, encode, decode) ?? Encoding.GetEncoding(page, encode, decode)
                : pages.GetEncoding(name, encode, decode) ?? Encoding.GetEncoding(name, encode, decode);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new DeteriorationException($"{CellText.Quote(name)} is not a known encoding. Try utf-8, utf-16, shift_jis or windows-1252.", error);
        }
    }

    public static Encoding Detect(Stream stream, string source)
    {
        var buffer = new byte[Window];
        var head = Fill(stream, 0, buffer);
        return Named(head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => "utf-32",
            [0xFF, 0xFE, ..] => "utf-16",
            [0xFE, 0xFF, ..] => "utf-16BE",
            [0xEF, 0xBB, 0xBF, ..] => "utf-8",
            _ when head.Contains((byte)0) => WithZeros(head, source),
            _ => FirstInvalidUtf8(stream, buffer) is { } position ? NotUtf8(stream, position, buffer, source) : "utf-8",
        });
    }

    /// <summary>The error for text in none of the encodings that can be told apart.</summary>
    public static DeteriorationException Undetected(string source, Exception? cause = null) => new(
        $"{source} is not UTF-8, and its encoding could not be detected. Save it as UTF-8, or name the encoding with "
        + $"{ReadOptions.Mention(nameof(ReadOptions.Encoding))}: for example windows-1251 (Cyrillic), gbk (Chinese), euc-kr (Korean) or windows-1250 (Central European).",
        cause);

    private static ReadOnlySpan<byte> Fill(Stream stream, long position, byte[] buffer)
    {
        stream.Position = position;
        return buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
    }

    // Digits and delimiters in UTF-16 have a zero byte, always on the same side.
    private static string WithZeros(ReadOnlySpan<byte> head, string source)
    {
        Span<int> zeros = [0, 0];
        for (var i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        return Math.Abs(zeros[1] - zeros[0]) > head.Length / 10
            ? (zeros[1] > zeros[0] ? "utf-16" : "utf-16BE")
            : throw new DeteriorationException($"{source} is neither text nor an Excel workbook: it holds zero bytes. Export it as CSV.");
    }

    // The whole file is checked: its one accented name may be in the last row.
    private static long? FirstInvalidUtf8(Stream stream, byte[] buffer)
    {
        var characters = new char[Window];
        for (long position = 0; position < stream.Length;)
        {
            var bytes = Fill(stream, position, buffer);
            if (!bytes.IsEmpty && Ascii.IsValid(bytes))
            {
                position += bytes.Length;
                continue;
            }

            var status = Utf8.ToUtf16(bytes, characters, out var read, out _, replaceInvalidSequences: false, isFinalBlock: bytes.Length < Window);
            position += read;
            if (status == OperationStatus.InvalidData)
            {
                return position;
            }

            if (read == 0)
            {
                break;
            }
        }

        return null;
    }

    // Other encodings seldom spell valid UTF-8 by chance. Text that mostly does is UTF-8 with damage, and reading it as another would garble it.
    private static string NotUtf8(Stream stream, long position, byte[] buffer, string source)
    {
        var text = Encoding.UTF8.GetString(Fill(stream, Math.Max(0, position - (Window / 2)), buffer));
        var invalid = text.Count(c => c == '\uFFFD');
        if (text.Count(c => c > 0x7F) - invalid <= 2 * invalid)
        {
            return Legacy(Fill(stream, Math.Max(0, position - 64), buffer)) ?? throw Undetected(source);
        }

        var before = Encoding.UTF8.GetString(Fill(stream, Math.Max(0, position - 40), buffer)[..(int)Math.Min(40, position)]);
        throw new DeteriorationException(
            $"{source} is UTF-8 text with a stray byte of another encoding, after {CellText.Quote(before)}. Retype the character that follows, or export the file again.");
    }

    // Western text has its few high bytes one or two at a time, within words. Other scripts have them in runs, or as whole words.
    private static string? Legacy(ReadOnlySpan<byte> bytes)
    {
        var high = new List<byte>();
        var (foreign, hasOddRun) = (0, false);
        for (var start = 0; start < bytes.Length; start++)
        {
            var next = bytes[start..].IndexOfAnyInRange((byte)0, (byte)0x7F);
            var length = next < 0 ? bytes.Length - start : next;
            high.AddRange(bytes.Slice(start, length));
            foreign += ForeignBytes(bytes, start, length);
            hasOddRun |= length % 2 == 1 && next >= 0 && start > 0;
            start += length;
        }

        if (foreign * 5 <= high.Count)
        {
            return "windows-1252";
        }

        // Kana and common kanji start below 0xA0, where Cyrillic, Greek, Chinese and Korean code pages have only punctuation or rare characters.
        var hasKanji = high.Count(value => value < 0xA0) * 10 >= high.Count;

        // Half-width katakana are single bytes up to 0xDF. Chinese and Korean come in pairs, and other alphabets start at 0xC0.
        var isKatakana = hasOddRun && high.Count(value => value > 0xDF) * 50 <= high.Count && high.Count(value => value < 0xC0) * 5 >= high.Count;
        return hasKanji || isKatakana ? "shift_jis" : null;
    }

    // How many of a run of high bytes are unlike Western text.
    private static int ForeignBytes(ReadOnlySpan<byte> bytes, int start, int length)
    {
        var run = bytes.Slice(start, length);
        var standsAlone = !IsLetter(bytes, start - 1) && !IsLetter(bytes, start + length);
        if (length > 1 && standsAlone && !run.Contains((byte)0xA0) && run.ContainsAnyExcept(WesternSigns))
        {
            return length;
        }

        return Math.Max(0, length - 2) + run[..Math.Min(2, length)].CountAny(JapaneseLeads);

        static bool IsLetter(ReadOnlySpan<byte> all, int place) => place >= 0 && place < all.Length && char.IsAsciiLetter((char)all[place]);
    }
}
