using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Exports;

/// <summary>An array of objects, one a line.</summary>
internal static class JsonRows
{
    private const int DrainSize = 1 << 16;

    // Formulas stay legible (the default spells + as \u002B). Control characters are still escaped.
    private static readonly JavaScriptEncoder Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;

    public static async Task WriteAsync(RowSet rows, Stream output, CancellationToken cancellation)
    {
        var names = RowExporter.DistinctNames(rows.Columns).Select(name => JsonEncodedText.Encode(name, Encoder)).ToArray();
        var cells = new JsonCells(rows.Columns);
        var buffer = new ArrayBufferWriter<byte>();
        await using var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = Encoder, SkipValidation = true });

        var isFirst = true;
        await foreach (var row in rows.Rows.WithCancellation(cancellation))
        {
            buffer.Write(isFirst ? "[\n"u8 : ",\n"u8);
            isFirst = false;
            json.WriteStartObject();
            for (var i = 0; i < names.Length; i++)
            {
                json.WritePropertyName(names[i]);
                cells.Write(json, i, row[i]);
            }

            json.WriteEndObject();
            json.Flush();
            json.Reset();
            if (buffer.WrittenCount >= DrainSize)
            {
                await output.WriteAsync(buffer.WrittenMemory, cancellation);
                buffer.ResetWrittenCount();
            }
        }

        buffer.Write(isFirst ? "[]\n"u8 : "\n]\n"u8);
        await output.WriteAsync(buffer.WrittenMemory, cancellation);
    }
}
