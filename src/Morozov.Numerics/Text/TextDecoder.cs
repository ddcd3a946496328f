using System.Text;
using System.Text.Unicode;

namespace Morozov.Numerics.Text;

/// <summary>Turns the bytes of a text file into text, however an editor or a spreadsheet saved it.</summary>
/// <remarks>
/// These rules are fixed, since a statistical detector has too few letters to go by in a table of numbers: it takes "Größe" for
/// Greek, or "µV" in UTF-8 for a DOS code page.
/// </remarks>
internal static class TextDecoder
{
    private const int SampleBytes = 256;
    private const char EndOfFileMark = '\u001A';

    /// <summary>
    /// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and anything else as Windows-1252.
    /// Every line end becomes a line feed.
    /// </summary>
    /// <param name="content">The bytes of the file.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <exception cref="InputException">The content is not text.</exception>
    public static string Decode(ReadOnlySpan<byte> content, string fileName)
    {
        RefuseContainers(content, fileName);
        var encoding = WideEncoding(content) ?? NarrowEncoding(content);
        var text = encoding.GetString(content).TrimStart('\uFEFF').TrimEnd('\0', EndOfFileMark);
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new InputException("this is binary data, not text. Save the file as plain text (UTF-8).", fileName);

        // A program that writes CRLF to a Windows text stream doubles the CR.
        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>UTF-16 or UTF-32, told by the mark or by the zero bytes of ASCII characters; otherwise null.</summary>
    internal static Encoding? WideEncoding(ReadOnlySpan<byte> content) => content switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, 0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when HasZeroBytesAt(1, content) => Encoding.Unicode,
        _ when HasZeroBytesAt(0, content) => Encoding.BigEndianUnicode,
        _ => null,
    };

    internal static Encoding NarrowEncoding(ReadOnlySpan<byte> content) =>
        Utf8.IsValid(content) || content.StartsWith(Encoding.UTF8.Preamble)
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    internal static void RefuseContainers(ReadOnlySpan<byte> content, string fileName)
    {
        var problem = content switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => "this is a zip archive or a workbook, not text. Unpack it, or save the sheet as CSV.",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "this is an Office document, not text. Save the sheet as CSV.",
            [0x1F, 0x8B, ..] => "this file is compressed with gzip. Unpack it first.",
            _ when content.StartsWith("version https://git-lfs"u8) => "this is a Git LFS pointer, not the file itself. Run git lfs pull.",
            _ => null,
        };
        if (problem is not null)
            throw new InputException(problem, fileName);
    }

    private static bool HasZeroBytesAt(int parity, ReadOnlySpan<byte> content)
    {
        var pairs = Math.Min(content.Length, SampleBytes) / 2;
        var asciiPairs = 0;
        for (var i = 0; i < pairs; i++)
        {
            if (content[(2 * i) + parity] == 0 && content[(2 * i) + 1 - parity] != 0)
                asciiPairs++;
        }

        return 2 * asciiPairs > pairs;
    }
}
