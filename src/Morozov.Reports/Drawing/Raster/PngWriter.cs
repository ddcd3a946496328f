using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Morozov.Reports.Drawing.Raster;

/// <summary>Eight-bit RGB PNG.</summary>
internal static class PngWriter
{
    private const byte BitDepth = 8;
    private const byte TrueColour = 2;

    /// <summary>Figures are mostly flat colour, which compresses best unfiltered.</summary>
    private const byte NoFilter = 0;

    private static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    public static byte[] Write(Bitmap bitmap) =>
    [
        .. Signature,
        .. Chunk("IHDR"u8, [.. BigEndian((uint)bitmap.Width), .. BigEndian((uint)bitmap.Height), BitDepth, TrueColour, 0, 0, 0]),
        .. Chunk("IDAT"u8, Compress(bitmap)),
        .. Chunk("IEND"u8, []),
    ];

    private static byte[] Compress(Bitmap bitmap)
    {
        using var compressed = new MemoryStream();
        using (var zlib = new ZLibStream(compressed, CompressionLevel.Optimal))
        {
            var length = bitmap.Width * Bitmap.Channels;
            for (var row = 0; row < bitmap.Height; row++)
            {
                zlib.WriteByte(NoFilter);
                zlib.Write(bitmap.Pixels, row * length, length);
            }
        }

        return compressed.ToArray();
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        byte[] body = [.. type, .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
