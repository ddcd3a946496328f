using System.Text;

namespace Morozov.Numerics.Text;

/// <summary>A file's text as .NET reads it: UTF-8, or what a byte-order mark says. Any other byte becomes a lost letter.</summary>
internal static class TextFile
{
    private const char EndOfFileMark = '\u001A';

    /// <summary>Every line end becomes a line feed.</summary>
    /// <exception cref="InputException">The content is not text.</exception>
    public static string Read(byte[] content, string fileName)
    {
        RefuseContainers(content, fileName);
        using var reader = new StreamReader(new MemoryStream(content));
        var text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\0', EndOfFileMark);
        if (text.Contains('\0', StringComparison.Ordinal))
            throw HasZeroBytes(fileName);

        // A program that writes CRLF to a Windows text stream doubles the CR.
        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>For readers of bytes, whose files may have binary parts: these stay as they are.</summary>
    public static ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<byte> content, string fileName)
    {
        RefuseContainers(content, fileName);
        using var opening = new StreamReader(new MemoryStream(content[..Math.Min(content.Length, 4)].ToArray()));
        opening.Peek();
        if (opening.CurrentEncoding is not UTF8Encoding)
            return Encoding.UTF8.GetBytes(Read(content.ToArray(), fileName));
        return content.StartsWith(Encoding.UTF8.Preamble) ? content[Encoding.UTF8.Preamble.Length..] : content;
    }

    public static InputException HasZeroBytes(string fileName) =>
        new("this is binary data, or UTF-16 or UTF-32 with no byte-order mark. Save the file as plain text in UTF-8.", fileName);

    private static void RefuseContainers(ReadOnlySpan<byte> content, string fileName)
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
}
