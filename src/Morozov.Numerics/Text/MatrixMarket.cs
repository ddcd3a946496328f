using System.Globalization;
using System.IO.Compression;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Morozov.Numerics.Text;

/// <summary>
/// Real matrices in the Matrix Market exchange format. MathNet's own reader is not used because it names no line, has no limits, and
/// takes a file that was cut off.
/// </summary>
public static class MatrixMarket
{
    /// <summary>The most rows, and the most columns.</summary>
    internal const int MaxSide = 2_000_000;

    /// <summary>The most entries, with those of both triangles of a symmetric matrix.</summary>
    internal const int MaxEntries = 25_000_000;

    /// <summary>The most bytes, once unpacked.</summary>
    internal const int MaxBytes = 640 << 20;

    /// <summary>Whether some bytes are such a file, or are gzipped as one may be.</summary>
    internal static bool Is(ReadOnlySpan<byte> content) => IsGzip(content) || Encoding.Latin1
        .GetString(content[..Math.Min(content.Length, 512)]).Replace("\0", "", StringComparison.Ordinal)
        .Contains(MatrixMarketParser.Banner, StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads an array as a dense matrix, and coordinates as a sparse one, in which entries at one place are summed.</summary>
    /// <param name="content">The bytes of the file, which may be gzipped.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <exception cref="InputException">The file is malformed, cut off or past a limit, or an entry is complex or not finite.</exception>
    public static Matrix<double> Read(byte[] content, string fileName)
    {
        ArgumentNullException.ThrowIfNull(content);
        ReadOnlySpan<byte> text = IsGzip(content) ? Unpack(content, fileName) : content;
        if (text.Length > MaxBytes)
            throw TooLong(fileName);
        RefuseOtherFormats(text, fileName);
        var isPlain = text is [(byte)'%', not 0, .., not (0 or 0x1A)] && text.Contains((byte)'\n') && text.IndexOf("\r\r\n"u8) < 0;
        return new MatrixMarketParser(isPlain ? text : Encoding.UTF8.GetBytes(TextFile.Read(text.ToArray(), fileName)), fileName).Read();
    }

    /// <summary>Writes a dense matrix as an array and any other as coordinates, with the digits that read back to the same bits.</summary>
    public static void Write(Matrix<double> matrix, Stream output)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        using var writer = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true);
        var culture = CultureInfo.InvariantCulture;
        if (matrix.AsColumnMajorArray() is { } values)
        {
            writer.Write(string.Create(culture, $"%%MatrixMarket matrix array real general\n{matrix.RowCount} {matrix.ColumnCount}\n"));
            Array.ForEach(values, value => writer.Write(string.Create(culture, $"{value}\n")));
            return;
        }

        var entries = matrix.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0);
        writer.Write(string.Create(
            culture, $"%%MatrixMarket matrix coordinate real general\n{matrix.RowCount} {matrix.ColumnCount} {entries.Count()}\n"));
        foreach (var (row, column, value) in entries)
            writer.Write(string.Create(culture, $"{row + 1} {column + 1} {value}\n"));
    }

    private static bool IsGzip(ReadOnlySpan<byte> content) => content is [0x1F, 0x8B, ..];

    private static InputException TooLong(string fileName) =>
        new($"the text is longer than the limit of {MaxBytes >> 20} MiB. Use a smaller matrix, or fewer digits.", fileName);

    private static ReadOnlySpan<byte> Unpack(byte[] content, string fileName)
    {
        var broken = new InputException("the gzip data are damaged or cut off. Copy or write the file again.", fileName);
        var (text, buffer) = (new MemoryStream(), new byte[1 << 16]);
        try
        {
            using var unpacked = new GZipStream(new MemoryStream(content), CompressionMode.Decompress);
            while (unpacked.Read(buffer) is > 0 and var count)
                text.Write(buffer, 0, text.Length + count <= MaxBytes ? count : throw TooLong(fileName));
        }
        catch (InvalidDataException)
        {
            throw broken;
        }

        // GZipStream ends a stream that was cut in silence. A whole one ends with its length, or with that of its last member.
        var whole = text.GetBuffer().AsSpan(0, (int)text.Length);
        var stated = content.Length < 18 ? uint.MaxValue : BitConverter.ToUInt32(content, content.Length - 4);
        return stated == whole.Length || (stated < whole.Length && whole is [.., (byte)'\n']) ? whole : throw broken;
    }

    private static void RefuseOtherFormats(ReadOnlySpan<byte> content, string fileName)
    {
        var (format, remedy) = content switch
        {
            [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => ("a NumPy array", "scipy.io.mmwrite"),
            [(byte)'P', (byte)'K', 3, 4, ..] => ("a zip archive, such as an .npz file", "scipy.io.mmwrite"),
            [0, 0x12, 0x7B, 0x50 or 0x4E, ..] => ("PETSc's binary format", "PetscBinaryIO and scipy.io.mmwrite"),
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => ("an HDF5 file", "h5py and scipy.io.mmwrite"),
            _ when content.StartsWith("MATLAB "u8) => ("a MAT-file", "mmwrite, or with scipy.io.loadmat and scipy.io.mmwrite"),
            _ => (null, null),
        };
        if (format is not null)
            throw new InputException($"this is {format}, not Matrix Market. Save the matrix with {remedy}.", fileName);
    }
}
