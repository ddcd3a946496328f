using System.Runtime.CompilerServices;
using Morozov.Numerics;
using Morozov.Studies.Catalog;
using Npgsql;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>Streams a study's rows straight from the indexes. It owns the snapshot once it is open.</summary>
internal sealed class ResultStream(StudySnapshot study, NpgsqlCommand command, NpgsqlDataReader reader) : IAsyncDisposable
{
    private const string JoinCurves =
        "LEFT JOIN morozov_data.realisation_curves curve ON curve.scenario_id = member.scenario_id AND curve.replicate = stored.replicate";

    private bool _finished, _isDisposed;

    public static async Task<RowSet> OpenAsync(StudySnapshot study, ResultsRequest request, CancellationToken cancellation)
    {
        if (request.Offset < 0 || request.Limit < 0)
            throw new InputException("The offset and the limit cannot be negative.");
        var columns = request.Columns is null or []
            ? study.Columns.All
            : [.. study.Columns.Rejoin(request.Columns).Select(name => study.Columns.Find(name, "in the results", _ => true)).Distinct()];
        var filters = new Filters(study, request.Where);
        var (position, replicate) = await SeekAsync(study, request, filters, cancellation);
        var fromStart = $"stored.replicate >= CASE member.position WHEN {position} THEN {replicate} ELSE 0 END";
        var cells = await RowCells.PrepareAsync(study, columns, request.Limit, cancellation);
        var command = study.Connection.Statement(
            $"""
            SELECT {cells.Sql}
            FROM {StudySnapshot.Members} {study.JoinRealisations(columns, $"{filters.OnRealisations} AND {fromStart}")} {JoinCurves}
            WHERE {filters.OnScenarios} AND member.position >= {position}
            ORDER BY member.position LIMIT {request.Limit ?? long.MaxValue}
            """,
            filters.Values);
        return await OpenAsync(study, command, cells, cancellation);
    }

    public static async Task<RowSet> OpenAsync(StudySnapshot study, NpgsqlCommand command, RowCells cells, CancellationToken cancellation)
    {
        var stream = new ResultStream(study, command, await command.WatchAsync(command.ExecuteReaderAsync, cancellation));
        return new RowSet(cells.Heading, stream.ReadAsync(cells, cancellation), stream);
    }

    public async ValueTask DisposeAsync()
    {
        // Npgsql keeps one reader for each physical connection, so once that is back in the pool the reader is someone else's.
        if (Interlocked.Exchange(ref _isDisposed, true))
            return;
        try
        {
            // Closing a reader would otherwise read all the rest.
            if (!_finished && !reader.IsClosed)
                command.Cancel();
            await reader.DisposeAsync();
        }
        catch (Exception fault) when (fault is NpgsqlException or OperationCanceledException)
        {
            // Nobody wants those rows, nor the news that they were cancelled.
        }

        await command.DisposeAsync();
        await study.DisposeAsync();
    }

    /// <summary>Finds the row at the offset without reading the settings and curves of those before it.</summary>
    private static async Task<(int Position, int Replicate)> SeekAsync(
        StudySnapshot study, ResultsRequest request, Filters filters, CancellationToken cancellation)
    {
        var status = study.Status;
        if (request.Offset >= status.Done)
            return (status.Scenarios, 0);
        if (request.Offset == 0 || (status.Done == status.Total && status.Goal?.Until is null && request.Where.Count == 0))
            return ((int)(request.Offset / status.Replicates), (int)(request.Offset % status.Replicates));

        var found = await study.Connection.Statement(
            $"""
            SELECT member.position, stored.replicate FROM {StudySnapshot.Members} {study.JoinRealisations([], filters.OnRealisations)}
            WHERE {filters.OnScenarios} ORDER BY member.position OFFSET {request.Offset} LIMIT 1
            """,
            filters.Values).RowsAsync(row => (row.GetInt32(0), row.GetInt32(1)), cancellation);
        return found.FirstOrDefault((status.Scenarios, 0));
    }

    private async IAsyncEnumerable<object?[]> ReadAsync(RowCells cells, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (await reader.ReadAsync(cancellation))
            yield return cells.Read(reader);

        // The caller may ask the catalogue for more before it disposes these rows, and must not hold a connection while it queues.
        _finished = true;
        await DisposeAsync();
    }
}
