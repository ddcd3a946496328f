using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Morozov.Storage.Catalog;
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
        await foreach (var row in rows.Rows.WithCancellation(cancellation))
        {
            if (++count <= size)
                WriteObject(json, rows.Columns, row);
            json.Flush();
            await SendAsync(buffer, BufferBytes, response, cancellation);
        }

        json.WriteEndArray();
        json.WritePropertyName("next_offset");
        Cells.Write(json, count > size ? offset + size : null);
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
        Problem? problem = null;
        try
        {
            await foreach (var row in rows.Rows.WithCancellation(cancellation))
            {
                json.WriteStartArray();
                foreach (var cell in row)
                    Cells.Write(json, cell);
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

    private static void WriteObject(Utf8JsonWriter json, IReadOnlyList<Column> columns, object?[] row)
    {
        json.WriteStartObject();
        foreach (var (column, cell) in columns.Zip(row))
        {
            json.WritePropertyName(column.Name);
            if (column.Kind == CellKind.Json && cell is string text)
                json.WriteRawValue(text);
            else
                Cells.Write(json, cell);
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
