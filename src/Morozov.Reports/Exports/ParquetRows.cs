using Morozov.Numerics;
using Morozov.Studies.Catalog;
using Parquet;
using Parquet.Schema;

namespace Morozov.Reports.Exports;

/// <summary>Parquet with nullable typed columns, and curves as lists of doubles.</summary>
internal static class ParquetRows
{
    /// <summary>A row group is held in memory, and closes at this many values.</summary>
    private const int GroupValues = 1 << 20;

    public static async Task WriteAsync(RowSet rows, Stream output, CancellationToken cancellation)
    {
        var columns = RowExporter.DistinctNames(rows.Columns)
            .Zip(rows.Columns, (name, column) => ParquetColumn.For(name, column.Kind)).ToArray();
        if (columns.Length == 0)
            throw new InputException("Parquet needs at least one column. Select one, or choose another format.");

        using var staging = new Staging();
        var schema = new ParquetSchema(columns.Select(column => column.Field));
        var writer = await ParquetWriter.CreateAsync(schema, staging, cancellationToken: cancellation);
        var held = 0;
        await foreach (var row in rows.Rows.WithCancellation(cancellation))
        {
            for (var i = 0; i < columns.Length; i++)
            {
                columns[i].Add(row[i]);
                held += row[i] is double[] values ? values.Length + 1 : 1;
            }

            if (held < GroupValues)
                continue;

            await WriteGroupAsync(writer, columns, cancellation);
            await staging.DrainAsync(output, cancellation);
            held = 0;
        }

        if (held > 0)
            await WriteGroupAsync(writer, columns, cancellation);

        // Disposal writes the footer, which a failed export must not get: it would pass for a whole file.
        await writer.DisposeAsync();
        await staging.DrainAsync(output, cancellation);
    }

    private static async Task WriteGroupAsync(ParquetWriter writer, ParquetColumn[] columns, CancellationToken cancellation)
    {
        using var group = writer.CreateRowGroup();
        foreach (var column in columns)
            await column.FlushAsync(group, cancellation);
        group.CompleteValidate();
    }

    /// <summary>
    /// The library writes synchronously in places, which a web response forbids, and asks its stream for offsets in the
    /// file.
    /// </summary>
    private sealed class Staging : MemoryStream
    {
        private long _drained;

        public override long Position
        {
            get => _drained + base.Position;
            set => throw new NotSupportedException();
        }

        public async Task DrainAsync(Stream output, CancellationToken cancellation)
        {
            await output.WriteAsync(GetBuffer().AsMemory(0, (int)Length), cancellation);
            _drained += Length;
            SetLength(0);
        }
    }
}
