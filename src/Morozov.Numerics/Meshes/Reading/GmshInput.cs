using System.Buffers.Binary;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>The three kinds of number in a Gmsh file, read alike from text or from raw bytes of either byte order.</summary>
internal sealed class GmshInput
{
    private readonly int _sizeBytes;
    private readonly bool _isBigEndian;

    /// <summary>Reads the body of $MeshFormat.</summary>
    public GmshInput(MeshScanner scanner)
    {
        Scanner = scanner;
        var version = scanner.Real("the format's version");
        if (version is not ((>= 2 and < 3) or 4.1))
            throw UnsupportedVersion(scanner, FormattableString.Invariant($"{version:0.0}"));
        IsVersion2 = version < 3;

        var isBinary = scanner.Integer("0 for text or 1 for binary") != 0;
        _sizeBytes = scanner.Tag("the size of a number");
        if (!isBinary)
            return;
        if (_sizeBytes is not (4 or 8))
            throw scanner.Error($"numbers of {_sizeBytes} bytes are not supported. Save the mesh as ASCII.");

        scanner.RestOfLine();
        scanner.IsBinary = true;
        _isBigEndian = scanner.Bytes(4, "the byte-order mark") switch
        {
            [1, 0, 0, 0] => false,
            [0, 0, 0, 1] => true,
            _ => throw scanner.Error("the header says binary, but no binary data follow. Save the mesh again."),
        };
    }

    public MeshScanner Scanner { get; }

    public bool IsVersion2 { get; }

    public static InputException UnsupportedVersion(MeshScanner scanner, string version) =>
        scanner.Error($"Gmsh format {version} is not supported. Save format 4.1 or 2.2: gmsh part.msh -save -format msh41 -o new.msh");

    /// <summary>Raw bytes start on the line after a section's text.</summary>
    public void BeginData()
    {
        if (Scanner.IsBinary)
            Scanner.RestOfLine();
    }

    public int Integer(string expected)
    {
        if (!Scanner.IsBinary)
            return Scanner.Tag(expected);
        var bytes = Scanner.Bytes(4, expected);
        var value = _isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);
        return Scanner.ToTag(value, expected);
    }

    /// <summary>A node or element number, or a count: an int in format 2, a size_t in format 4.</summary>
    public long Size(string expected)
    {
        if (!Scanner.IsBinary)
            return Scanner.Integer(expected);
        return IsVersion2 || _sizeBytes == 4 ? Integer(expected) : EightBytes(expected);
    }

    public int Count(string items) => Scanner.ToCount(Size($"the number of {items}"), items);

    public double Real(string expected) => Scanner.IsBinary ? BitConverter.Int64BitsToDouble(EightBytes(expected)) : Scanner.Real(expected);

    /// <summary>Skips numbers that are of no use here, and may be infinite.</summary>
    public void SkipReals(int count, string expected)
    {
        for (var i = 0; i < count; i++)
            _ = Scanner.IsBinary ? Scanner.Bytes(8, expected) : Scanner.Word(expected);
    }

    /// <summary>A count, and that many integers.</summary>
    public List<int> Integers(string items)
    {
        var values = new List<int>();
        for (var left = Count(items); left > 0; left--)
            values.Add(Integer(items));
        return values;
    }

    private long EightBytes(string expected)
    {
        var bytes = Scanner.Bytes(8, expected);
        return _isBigEndian ? BinaryPrimitives.ReadInt64BigEndian(bytes) : BinaryPrimitives.ReadInt64LittleEndian(bytes);
    }
}
