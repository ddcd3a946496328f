using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace Morozov.Storage.Work;

/// <summary>
/// Encodes rows in COPY's binary format. Npgsql's typed importer would need an array for every curve and a converter call
/// for every number of it, which costs more than solving does.
/// </summary>
internal sealed class CopyRows : IDisposable
{
    private const int ChunkBytes = 1 << 16;
    private const int Float8Oid = 701, TextOid = 25;
    private static readonly DateTime Epoch = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(2 * ChunkBytes);
    private int _length;

    public CopyRows()
    {
        ReadOnlySpan<byte> header = [.. "PGCOPY\n"u8, 0xFF, .. "\r\n\0"u8, 0, 0, 0, 0, 0, 0, 0, 0];
        header.CopyTo(Take(header.Length));
    }

    public bool IsFull => _length >= ChunkBytes;

    public void StartRow(short fields) => BinaryPrimitives.WriteInt16BigEndian(Take(2), fields);

    public void End() => StartRow(-1);

    public void Add(long value) => BinaryPrimitives.WriteInt64BigEndian(Field(8), value);

    public void Add(int value) => BinaryPrimitives.WriteInt32BigEndian(Field(4), value);

    public void Add(DateTime utc) => Add((utc - Epoch).Ticks / TimeSpan.TicksPerMicrosecond);

    public void Add(int? value)
    {
        if (value is { } number)
            Add(number);
        else
            AddNull();
    }

    /// <summary>A number that is not finite is stored as null.</summary>
    public void Add(double? value)
    {
        if (value is { } number && double.IsFinite(number))
            BinaryPrimitives.WriteDoubleBigEndian(Field(8), number);
        else
            AddNull();
    }

    public void Add(string? value)
    {
        if (value is null)
        {
            AddNull();
            return;
        }

        // PostgreSQL text cannot hold NUL.
        value = value.Replace('\0', ' ');
        Encoding.UTF8.GetBytes(value, Field(Encoding.UTF8.GetByteCount(value)));
    }

    /// <summary>An array of doubles, or null if there are none.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
        {
            AddNull();
            return;
        }

        StartArray(Float8Oid, values.Length, sizeof(double) * values.Length);
        var field = Take(12 * values.Length);
        foreach (var value in values)
        {
            BinaryPrimitives.WriteInt32BigEndian(field, 8);
            BinaryPrimitives.WriteDoubleBigEndian(field[4..], value);
            field = field[12..];
        }
    }

    /// <summary>An array of texts, or null if there are none.</summary>
    public void Add(string[] values)
    {
        if (values.Length == 0)
        {
            AddNull();
            return;
        }

        StartArray(TextOid, values.Length, values.Sum(Encoding.UTF8.GetByteCount));
        Array.ForEach(values, Add);
    }

    public async ValueTask FlushAsync(Stream stream, CancellationToken cancellation)
    {
        await stream.WriteAsync(_buffer.AsMemory(0, _length), cancellation);
        _length = 0;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);

    private void AddNull() => BinaryPrimitives.WriteInt32BigEndian(Take(4), -1);

    /// <summary>The field's size, then dimensions, flags, element type, length and lower bound. Each element follows its size.</summary>
    private void StartArray(int type, int count, int contentBytes)
    {
        foreach (var word in (ReadOnlySpan<int>)[(4 * (5 + count)) + contentBytes, 1, 0, type, count, 1])
            BinaryPrimitives.WriteInt32BigEndian(Take(4), word);
    }

    private Span<byte> Field(int size)
    {
        BinaryPrimitives.WriteInt32BigEndian(Take(4), size);
        return Take(size);
    }

    private Span<byte> Take(int size)
    {
        if (_length + size > _buffer.Length)
        {
            var larger = ArrayPool<byte>.Shared.Rent(2 * (_length + size));
            _buffer.AsSpan(0, _length).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = larger;
        }

        _length += size;
        return _buffer.AsSpan(_length - size, size);
    }
}
