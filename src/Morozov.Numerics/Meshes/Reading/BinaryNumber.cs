using System.Buffers.Binary;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>A type of number in a binary array.</summary>
internal readonly record struct BinaryNumber(int Bytes, bool IsInteger, bool IsSigned = true)
{
    /// <summary>By its name in either of VTK's formats; null for strings, bits and the unknown.</summary>
    public static BinaryNumber? Named(string name) => name.ToLowerInvariant().Replace("vtktype", "", StringComparison.Ordinal) switch
    {
        "int8" or "char" or "signed_char" => new(1, true),
        "uint8" or "unsigned_char" => new(1, true, false),
        "int16" or "short" => new(2, true),
        "uint16" or "unsigned_short" => new(2, true, false),
        "int32" or "int" or "vtkidtype" => new(4, true),
        "uint32" or "unsigned_int" => new(4, true, false),
        "int64" or "long" => new(8, true),
        "uint64" or "unsigned_long" => new(8, true, false),
        "float32" or "float" => new(4, false),
        "float64" or "double" => new(8, false),
        _ => null,
    };

    public double[] Decode(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        var values = new double[bytes.Length / Bytes];
        Span<byte> word = stackalloc byte[8];
        var unused = 64 - (8 * Bytes);
        for (var i = 0; i < values.Length; i++)
        {
            bytes.Slice(i * Bytes, Bytes).CopyTo(word);
            if (isBigEndian)
                word[..Bytes].Reverse();
            var bits = BinaryPrimitives.ReadInt64LittleEndian(word);
            values[i] = IsInteger ? (IsSigned ? (double)((bits << unused) >> unused) : (ulong)bits)
                : Bytes == 4 ? BitConverter.Int32BitsToSingle((int)bits) : BitConverter.Int64BitsToDouble(bits);
        }

        return values;
    }
}
