using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Morozov.Reports.Exports;
using Morozov.Studies.Catalog;
using Morozov.Web.Wire;

namespace Morozov.Web.Api;

/// <summary>Streams rows in the API's own forms. Nothing is sent until a buffer fills, so an early error still gets its status.</summary>
internal static class RowWriters
{
    private const int BufferBytes = 64 * 1024;

    /// <summary>Writes up to <paramref name="size"/> rows as objects; a row beyond them shows that another page follows.</summary>
    public static async Task WritePageAsync(RowSet rows, long offset, int size, HttpResponse response, CancellationToken cancellation)
    {
        response.ContentType = "application/json; charset=utf-8";
        var buffer = new ArrayBufferWriter<byte>();
        await using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        json.WritePropertyName("columns");
        JsonSerializer.Serialize(json, rows.Columns, WireJson.Options);
        json.WriteStartArray("rows");

        var count = 0;
        var cells = new JsonCells(rows.Columns);
        await foreach (var row in rows.Rows.WithCancellation(cancellation))
        {
            if (++count <= size)
                WriteObject(json, rows.Columns, cells, row);
            json.Flush();
            await SendAsync(buffer, BufferBytes, response, cancellation);
        }

        json.WriteEndArray();
        if (count > size)
            json.WriteNumber("next_offset", offset + size);
        else
            json.WriteNull("next_offset");
        json.WriteEndObject();
        json.Flush();
        await SendAsync(buffer, 0, response, cancellation);
    }

    /// <summary>Writes a <see cref="RowStream"/>.</summary>
    public static async Task WriteStreamAsync(RowSet rows, HttpResponse response, CancellationToken cancellation)
    {
        response.ContentType = RowStream.ContentType;
        var buffer = new ArrayBufferWriter<byte>();
        await using var json = new Utf8JsonWriter(buffer);
        JsonSerializer.Serialize(json, new RowStream.Header(rows.Columns), WireJson.Options);
        EndLine(json, buffer);

        var count = 0L;
        var cells = new JsonCells(rows.Columns, lossless: true);
        Problem? problem = null;
        try
        {
            await foreach (var row in rows.Rows.WithCancellation(cancellation))
            {
                json.WriteStartArray();
                for (var i = 0; i < row.Length; i++)
                    cells.Write(json, i, row[i]);
                json.WriteEndArray();
                EndLine(json, buffer);
                count++;
                await SendAsync(buffer, BufferBytes, response, cancellation);
            }
        }
        catch (Exception error) when (response.HasStarted && Problems.From(error).Code != ProblemCodes.Fault)
        {
            problem = Problems.From(error);
        }

        JsonSerializer.Serialize(json, new RowStream.Trailer(count, problem), WireJson.Options);
        EndLine(json, buffer);
        await SendAsync(buffer, 0, response, cancellation);
    }

    private static void WriteObject(Utf8JsonWriter json, IReadOnlyList<Column> columns, JsonCells cells, object?[] row)
    {
        json.WriteStartObject();
        for (var i = 0; i < row.Length; i++)
        {
            json.WritePropertyName(columns[i].Name);
            cells.Write(json, i, row[i]);
        }

        json.WriteEndObject();
    }

    private static void EndLine(Utf8JsonWriter json, ArrayBufferWriter<byte> buffer)
    {
        json.Flush();
        json.Reset();
        buffer.Write("\n"u8);
    }

    private static async ValueTask SendAsync(
        ArrayBufferWriter<byte> buffer, int least, HttpResponse response, CancellationToken cancellation)
    {
        if (buffer.WrittenCount < least)
            return;
        await response.Body.WriteAsync(buffer.WrittenMemory, cancellation);
        buffer.ResetWrittenCount();
    }
}
