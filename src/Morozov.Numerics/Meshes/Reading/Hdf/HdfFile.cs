using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace Morozov.Numerics.Meshes.Reading.Hdf;

/// <summary>
/// The groups and arrays of an HDF5 file, which may be damaged or come from a stranger. Every fault is an
/// <see cref="InputException"/>, the work is bounded, and no other file is opened.
/// </summary>
internal sealed class HdfFile
{
    private const string FilePaths = "PureHDF.FilePathUtils, PureHDF";

    [ThreadStatic]
    private static bool _isReading;

    private readonly string _fileName;
    private readonly NativeFile _root;
    private long _unpackedBytes;

    /// <summary>HDF5 can name other files by absolute paths, and PureHDF has no option against that. It asks this function first.</summary>
    static HdfFile()
    {
        RuntimeHelpers.RunClassConstructor(Type.GetType(FilePaths, throwOnError: true)!.TypeHandle);
        var exists = FileExists(null);
        FileExists(null) = path => !_isReading && exists(path);
    }

    public HdfFile(byte[] content, string fileName)
    {
        _fileName = fileName;
        _root = Guarded("its header", () => H5File.Open(new BoundedStream(content)));
    }

    public static bool IsOne(ReadOnlySpan<byte> content) => content is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public bool Has(string path) => Guarded(path, () => _root.LinkExists(path));

    /// <summary>The names within a group, in order; none if there is no such group.</summary>
    public List<string> Children(string path) => Has(path)
        ? Guarded(path, () => _root.Group(path).Children().Select(child => child.Name).Order(StringComparer.Ordinal).ToList())
        : [];

    /// <summary>Null if the object has no such attribute.</summary>
    public int? Attribute(string path, string name) => Guarded<int?>(path, () =>
    {
        var owner = _root.Get(path);
        if (!owner.AttributeExists(name))
            return null;
        var attribute = owner.Attribute(name);
        Admit(attribute.Space.Dimensions, attribute.Type);
        return attribute.Type.Size == sizeof(long) ? checked((int)attribute.Read<long[]>()[0]) : attribute.Read<int[]>()[0];
    });

    /// <summary>An array of any rank, row by row.</summary>
    public double[] Numbers(string path) => Guarded(path, () =>
    {
        var data = _root.Dataset(path);
        var type = data.Type;
        if (Admit(data) == 0)
            return [];
        return (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 4) => Read<float>(data),
            (H5DataTypeClass.FloatingPoint, 8) => data.Read<double[]>(),
            (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? Read<sbyte>(data) : Read<byte>(data),
            (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? Read<short>(data) : Read<ushort>(data),
            (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? Read<int>(data) : Read<uint>(data),
            (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? Read<long>(data) : Read<ulong>(data),
            _ => throw new InvalidDataException(),
        };
    });

    /// <summary>Names that are padded to one length.</summary>
    public List<string> Names(string path, int length) => Guarded(path, () =>
    {
        var data = _root.Dataset(path);
        var bytes = new byte[Admit(data)];
        data.Read(bytes);
        return bytes.Chunk(length).Select(name => Encoding.UTF8.GetString(name).Split('\0')[0].Trim()).ToList();
    });

    [UnsafeAccessor(UnsafeAccessorKind.StaticField, Name = "_fileExists")]
    private static extern ref Func<string, bool> FileExists([UnsafeAccessorType(FilePaths)] object? type);

    private static double[] Read<T>(IH5Dataset data) where T : unmanaged, INumber<T> =>
        Array.ConvertAll(data.Read<T[]>(), double.CreateChecked);

    /// <summary>The size of an array in bytes, if the limit allows it. A chunk is unpacked whole, however little of it is used.</summary>
    private int Admit(IH5Dataset data)
    {
        if (data.Layout.Class == H5DataLayoutClass.Chunked)
            Admit(data.Layout.Chunks, data.Type);
        return Admit(data.Space.Dimensions, data.Type);
    }

    private int Admit(ulong[] lengths, IH5DataType type)
    {
        var count = lengths.Aggregate(1.0, (product, length) => product * length);
        var bytes = count * Math.Max(type.Size, sizeof(double));
        if (bytes > MeshReader.MaxUnpackedBytes - _unpackedBytes)
            throw new InputException(MeshReader.UnpacksTooLarge, _fileName);
        _unpackedBytes += (long)bytes;
        return (int)(count * type.Size);
    }

    /// <summary>PureHDF reports a damaged file by exceptions of every type.</summary>
    private T Guarded<T>(string place, Func<T> read)
    {
        _isReading = true;
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                $"the HDF5 file cannot be read at {MeshScanner.Quote(place)}: it is cut off or damaged, lacks that part, keeps it in "
                + "another file, is big-endian, or has a filter other than gzip. Save or copy it again.",
                _fileName);
        }
        finally
        {
            _isReading = false;
        }
    }

    /// <summary>Ends the loops and the recursion that a damaged file's addresses can lead into.</summary>
    private sealed class BoundedStream(byte[] content) : MemoryStream(content, writable: false)
    {
        private long _budget = (64L * content.Length) + (1 << 24);

        public override int Read(byte[] buffer, int offset, int count)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            _budget -= count + 16;
            return _budget > 0 && base.Read(buffer, offset, count) is var read && (read > 0 || count == 0)
                ? read
                : throw new EndOfStreamException();
        }
    }
}
