using System.Buffers;
using System.Globalization;
using System.Text;

namespace Morozov.Reports.Exports;

/// <summary>Text on its way to a stream, formatted straight into UTF-8.</summary>
internal sealed class Utf8Buffer(int capacity = 1)
{
    public const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'";

    private const int DrainSize = 1 << 16;
    private const int LongestValue = 40;

    private readonly ArrayBufferWriter<byte> _bytes = new(capacity);

    public bool IsFull => _bytes.WrittenCount >= DrainSize;

    public ReadOnlyMemory<byte> Written => _bytes.WrittenMemory;

    public void Write(ReadOnlySpan<byte> text) => _bytes.Write(text);

    public void Write(string text) => Encoding.UTF8.GetBytes(text, _bytes);

    /// <summary>A double takes the shortest form that reads back the same.</summary>
    public void WriteValue<T>(T value, string? format = null) where T : IUtf8SpanFormattable
    {
        value.TryFormat(_bytes.GetSpan(LongestValue), out var length, format, CultureInfo.InvariantCulture);
        _bytes.Advance(length);
    }

    public void Clear() => _bytes.ResetWrittenCount();

    public async ValueTask DrainAsync(Stream output, CancellationToken cancellation)
    {
        await output.WriteAsync(_bytes.WrittenMemory, cancellation);
        Clear();
    }
}
