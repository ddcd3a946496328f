using System.Buffers;
using System.Buffers.Text;
using System.IO.Compression;

namespace Morozov.Numerics.Meshes.Reading.Vtk;

/// <summary>
/// The bytes of one array of a VTK XML file: a header of sizes, and then the data, whole or in zlib blocks.
/// The <paramref name="source"/> starts with the array, and may run on past its end.
/// </summary>
internal sealed class VtuBytes(
    ReadOnlyMemory<byte> source, bool isBase64, BinaryNumber sizeType, bool isBigEndian, Func<string, Exception> fault)
{
    /// <summary>Deflate packs no better than 1032 to 1, so a larger claim is false, and gets no memory.</summary>
    private const int BestRatio = 1032;

    private readonly Queue<byte> _spare = [];
    private int _position;

    /// <summary>Tells <paramref name="admit"/> the size before any memory is taken, so that it can refuse.</summary>
    public byte[] Unpack(bool isCompressed, Action<double> admit)
    {
        if (!isCompressed)
        {
            var size = Sizes(1)[0];
            admit(size);
            return Read(size);
        }

        var header = Sizes(3);
        var (blocks, blockSize, lastSize) = (header[0], header[1], header[2] == 0 ? header[1] : header[2]);
        var packedSizes = Sizes(blocks);
        var total = blocks == 0 ? 0 : ((blocks - 1) * blockSize) + lastSize;
        admit(total);
        var packed = Read(packedSizes.Sum());
        if (total > (double)BestRatio * packed.Length)
            throw fault("announces more than its compressed blocks can hold");

        var (bytes, start) = (new byte[(int)total], 0);
        try
        {
            for (var block = 0; block < blocks; start += (int)packedSizes[block++])
            {
                using var zlib = new ZLibStream(new MemoryStream(packed, start, (int)packedSizes[block]), CompressionMode.Decompress);
                zlib.ReadExactly(bytes, (int)(block * blockSize), (int)(block == blocks - 1 ? lastSize : blockSize));

                // Reading on to the end verifies the checksum.
                if (zlib.ReadByte() >= 0)
                    throw fault("has a block that is longer than it announces");
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw fault("cannot be unpacked");
        }

        return bytes;
    }

    private double[] Sizes(double count) => sizeType.Decode(Read(count * sizeType.Bytes), isBigEndian);

    private byte[] Read(double count)
    {
        if (count > source.Length - _position + _spare.Count)
            throw fault("is cut off");
        var bytes = new byte[(int)count];
        if (!isBase64)
        {
            source.Span.Slice(_position, bytes.Length).CopyTo(bytes);
            _position += bytes.Length;
        }

        for (var i = 0; isBase64 && i < bytes.Length; i++)
        {
            if (_spare.Count == 0)
                DecodeGroup();
            bytes[i] = _spare.Dequeue();
        }

        return bytes;
    }

    /// <summary>Four letters at a time, since some writers encode the header apart, which leaves padding in the middle.</summary>
    private void DecodeGroup()
    {
        Span<byte> letters = stackalloc byte[4], decoded = stackalloc byte[3];
        var text = source.Span;
        for (var found = 0; found < letters.Length; _position++)
        {
            if (_position == text.Length)
                throw fault("is cut off");
            if (text[_position] > ' ')
                letters[found++] = text[_position];
        }

        if (Base64.DecodeFromUtf8(letters, decoded, out _, out var written) != OperationStatus.Done)
            throw fault("is not valid base64");
        foreach (var value in decoded[..written])
            _spare.Enqueue(value);
    }
}
