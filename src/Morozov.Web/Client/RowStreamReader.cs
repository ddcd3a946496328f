using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Morozov.Reports.Exports;
using Morozov.Studies.Catalog;
using Morozov.Web.Wire;

namespace Morozov.Web.Client;

/// <summary>Reads a <see cref="RowStream"/> a line at a time. A stream that ends without its trailer is an error.</summary>
internal sealed class RowStreamReader(ServerConnection server, HttpResponseMessage response, PipeReader pipe) : IAsyncDisposable
{
    private const int BufferBytes = 64 * 1024;

    private delegate T LineParser<out T>(ref Utf8JsonReader json);

    /// <summary>Takes over the response: the rows' disposal releases it.</summary>
    public static async Task<RowSet> OpenAsync(ServerConnection server, HttpResponseMessage response, CancellationToken cancellation)
    {
        var body = await response.Content.ReadAsStreamAsync(cancellation);
        var reader = new RowStreamReader(server, response, PipeReader.Create(body, new StreamPipeReaderOptions(bufferSize: BufferBytes)));
        try
        {
            if (response.Content.Headers.ContentType?.MediaType != RowStream.ContentType)
                throw server.NotMorozov(response);
            var header = await reader.ReadLineAsync(Deserialize<RowStream.Header>, cancellation);
            return new RowSet(header.Columns, reader.ReadRowsAsync(header.Columns, cancellation), reader);
        }
        catch
        {
            await reader.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await pipe.CompleteAsync();
        response.Dispose();
    }

    private static T Deserialize<T>(ref Utf8JsonReader json) =>
        JsonSerializer.Deserialize<T>(ref json, WireJson.Options) ?? throw new JsonException();

    private static object ParseRowOrTrailer(ref Utf8JsonReader json, IReadOnlyList<Column> columns)
    {
        json.Read();
        if (json.TokenType != JsonTokenType.StartArray)
            return Deserialize<RowStream.Trailer>(ref json);

        var row = new object?[columns.Count];
        for (var i = 0; i < row.Length; i++)
        {
            json.Read();
            row[i] = JsonCells.Read(ref json, columns[i].Kind);
        }

        return row;
    }

    private async IAsyncEnumerable<object?[]> ReadRowsAsync(
        IReadOnlyList<Column> columns, [EnumeratorCancellation] CancellationToken cancellation)
    {
        LineParser<object> parse = (ref json) => ParseRowOrTrailer(ref json, columns);
        for (var count = 0L; ; count++)
        {
            switch (await ReadLineAsync(parse, cancellation))
            {
                case object?[] row:
                    yield return row;
                    break;
                case RowStream.Trailer { Error: { } problem }:
                    throw server.ToException(problem);
                case RowStream.Trailer trailer when trailer.Rows == count:
                    yield break;
                default:
                    throw server.CutOff();
            }
        }
    }

    private async ValueTask<T> ReadLineAsync<T>(LineParser<T> parse, CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                var read = await pipe.ReadAsync(cancellation);
                if (read.Buffer.PositionOf((byte)'\n') is { } end)
                {
                    var json = new Utf8JsonReader(read.Buffer.Slice(0, end));
                    var value = parse(ref json);
                    pipe.AdvanceTo(read.Buffer.GetPosition(1, end));
                    return value;
                }

                if (read.IsCompleted)
                    throw server.CutOff();
                pipe.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            }
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            throw server.CutOff(error);
        }
    }
}
