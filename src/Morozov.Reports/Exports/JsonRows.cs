using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Exports;

/// <summary>An array of objects, one a line.</summary>
internal static class JsonRows
{
    // Formulas stay legible (the default spells + as \u002B). Control characters are still escaped.
    private static readonly JavaScriptEncoder Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;

    public static async Task WriteAsync(RowSet rows, Stream output, CancellationToken cancellation)
    {
        var names = RowExporter.DistinctNames(rows.Columns).Select(name => JsonEncodedText.Encode(name, Encoder)).ToArray();
        var hasRows = await TextBatches.WriteAsync(rows, Spell, output, cancellation);
        await output.WriteAsync((hasRows ? "\n]\n"u8 : "[]\n"u8).ToArray(), cancellation);

        ReadOnlyMemory<byte> Spell(List<object?[]> batch, bool isFirst)
        {
            var (cells, buffer) = (new JsonCells(rows.Columns), new ArrayBufferWriter<byte>(TextBatches.UsualBytes));
            using var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = Encoder, SkipValidation = true });
            foreach (var row in batch)
            {
                buffer.Write(isFirst && buffer.WrittenCount == 0 ? "[\n"u8 : ",\n"u8);
                json.WriteStartObject();
                for (var i = 0; i < names.Length; i++)
                {
                    json.WritePropertyName(names[i]);
                    cells.Write(json, i, row[i]);
                }

                json.WriteEndObject();
                json.Flush();
                json.Reset();
            }

            return buffer.WrittenMemory;
        }
    }
}
