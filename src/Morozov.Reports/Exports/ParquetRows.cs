using Morozov.Storage.Catalog;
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
        var columns = RowExporter.DistinctNames(rows.Columns).Zip(rows.Columns, (name, column) => ParquetColumn.For(name, column.Kind)).ToArray();
        if (columns.Length == 0)
            throw new Numerics.InputException("Parquet needs at least one column. Select one, or choose another format.");

        // The library writes synchronously in places, which a web response forbids.
        using var staging = new MemoryStream();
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
            await DrainAsync(staging, output, cancellation);
            held = 0;
        }

        if (held > 0)
            await WriteGroupAsync(writer, columns, cancellation);

        // Disposal writes the footer, which a failed export must not get: it would pass for a whole file.
        await writer.DisposeAsync();
        await DrainAsync(staging, output, cancellation);
    }

    private static async Task WriteGroupAsync(ParquetWriter writer, ParquetColumn[] columns, CancellationToken cancellation)
    {
        using var group = writer.CreateRowGroup();
        foreach (var column in columns)
            await column.FlushAsync(group, cancellation);
        group.CompleteValidate();
    }

    private static async Task DrainAsync(MemoryStream staging, Stream output, CancellationToken cancellation)
    {
        await output.WriteAsync(staging.GetBuffer().AsMemory(0, (int)staging.Length), cancellation);
        staging.SetLength(0);
    }
}
