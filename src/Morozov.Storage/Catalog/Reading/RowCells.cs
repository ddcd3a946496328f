using System.Buffers.Binary;
using Morozov.Studies.Catalog;
using Npgsql;

namespace Morozov.Storage.Catalog.Reading;

/// <summary>
/// Selects the cells of a stream's rows, and reads them. Most columns are a scenario's settings. Where many rows share them, they
/// are read beforehand, once.
/// </summary>
internal sealed class RowCells
{
    private const int RowsWorthSharing = 16;
    private const int MostScenariosHeld = 20_000;
    private const int ArrayHeader = 20;
    private const int ElementBytes = 12;

    private readonly int[] _own;
    private readonly Dictionary<int, object?[]> _byPosition = [];
    private byte[] _bytes = [];

    private RowCells(IReadOnlyList<ResultColumn> columns, int[] own)
    {
        _own = own;
        Heading = [.. columns.Select(column => new Column(column.Name, column.Kind))];
        Sql = Select(columns, own);
    }

    public Column[] Heading { get; }

    /// <summary>The list of a SELECT.</summary>
    public string Sql { get; }

    /// <param name="limit">The most rows that will be read.</param>
    public static async Task<RowCells> PrepareAsync(
        StudySnapshot study, IReadOnlyList<ResultColumn> columns, long? limit, CancellationToken cancellation)
    {
        var rows = Math.Min(study.Status.Done, limit ?? long.MaxValue);
        var shares = study.Status.Scenarios <= Math.Min(MostScenariosHeld, rows / RowsWorthSharing);
        var places = Enumerable.Range(0, columns.Count).ToLookup(i => shares && columns[i].Level <= ColumnLevel.Scenario);
        var cells = new RowCells(columns, [.. places[false]]);
        if (places[true].ToArray() is [_, ..] shared)
        {
            await study.Connection
                .Statement($"SELECT {Select(columns, shared)} FROM {StudySnapshot.Members} WHERE member.study_id = {study.Id}")
                .RowsAsync(row => cells._byPosition[row.GetInt32(0)] = cells.Fill(new object?[columns.Count], shared, row), cancellation);
        }

        return cells;
    }

    public object?[] Read(NpgsqlDataReader reader) =>
        Fill(_own.Length == Heading.Length ? new object?[_own.Length] : [.. _byPosition[reader.GetInt32(0)]], _own, reader);

    private static string Select(IReadOnlyList<ResultColumn> columns, int[] places) =>
        string.Join(", ", places.Select(i => columns[i].Sql).Prepend("member.position"));

    private object?[] Fill(object?[] row, int[] places, NpgsqlDataReader reader)
    {
        for (var i = 0; i < places.Length; i++)
        {
            if (!reader.IsDBNull(i + 1))
                row[places[i]] = ReadCell(reader, i + 1, Heading[places[i]].Kind);
        }

        return row;
    }

    private object ReadCell(NpgsqlDataReader reader, int column, CellKind kind) => kind switch
    {
        CellKind.Number => reader.GetDouble(column),
        CellKind.WholeNumber => reader.GetInt64(column),
        CellKind.Numbers => ReadCurve(reader, column),
        CellKind.Time => reader.GetDateTime(column),
        _ => reader.GetString(column),
    };

    /// <summary>From the bytes, since Npgsql makes several calls for each number. No curve holds a null.</summary>
    private double[] ReadCurve(NpgsqlDataReader reader, int column)
    {
        var length = (int)reader.GetBytes(column, 0, null, 0, 0);
        if (_bytes.Length < length)
            _bytes = new byte[length];
        reader.GetBytes(column, 0, _bytes, 0, length);
        var values = new double[Math.Max(0, length - ArrayHeader) / ElementBytes];
        for (var i = 0; i < values.Length; i++)
            values[i] = BinaryPrimitives.ReadDoubleBigEndian(_bytes.AsSpan(ArrayHeader + (ElementBytes * i) + sizeof(int)));
        return values;
    }
}
