namespace Morozov.Studies.Catalog;

/// <summary>A cell that is not null holds a string, long, double, bool, UTC DateTime, double[] or JSON text, in this order.</summary>
public enum CellKind { Text, WholeNumber, Number, Flag, Time, Numbers, Json }

public sealed record Column(string Name, CellKind Kind);

/// <summary>Rows that arrive as they are read, once. Disposal releases the connection behind them.</summary>
public sealed class RowSet(IReadOnlyList<Column> columns, IAsyncEnumerable<object?[]> rows, IAsyncDisposable? source = null)
    : IAsyncDisposable
{
    public IReadOnlyList<Column> Columns => columns;

    public IAsyncEnumerable<object?[]> Rows => rows;

    public ValueTask DisposeAsync() => source?.DisposeAsync() ?? ValueTask.CompletedTask;
}
