using Morozov.Numerics;
using Morozov.Studies.Catalog;
using Parquet;
using Parquet.Schema;

namespace Morozov.Reports.Exports;

/// <summary>Parquet with nullable typed columns, and curves as lists of doubles.</summary>
internal static class ParquetRows
{
    /// <summary>Two row groups are held in memory. Each closes at this many values.</summary>
    private const int GroupValues = 1 << 20;

    public static async Task WriteAsync(RowSet rows, Stream output, CancellationToken cancellation)
    {
        var fields = RowExporter.DistinctNames(rows.Columns)
            .Zip(rows.Columns, (name, column) => ParquetColumn.FieldFor(name, column.Kind)).ToArray();
        if (fields.Length == 0)
            throw new InputException("Parquet needs at least one column. Select one, or choose another format.");

        using var staging = new Staging();
        var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), staging, cancellationToken: cancellation);

        // One group is encoded while the next is filled, so that the database is not kept waiting.
        var (filling, full) = (Array.ConvertAll(fields, ParquetColumn.For), Array.ConvertAll(fields, ParquetColumn.For));
        var (writing, held) = (Task.CompletedTask, 0);
        try
        {
            await foreach (var row in rows.Rows.WithCancellation(cancellation))
            {
                held += Add(filling, row);
                if (held >= GroupValues)
                    await HandOverAsync();
            }

            if (held > 0)
                await HandOverAsync();
        }
        finally
        {
            await writing;
        }

        // Disposal writes the footer, which a failed export must not get: it would pass for a whole file.
        await writer.DisposeAsync();
        await staging.DrainAsync(output, cancellation);

        async Task HandOverAsync()
        {
            await writing;
            (filling, full, held) = (full, filling, 0);
            writing = Task.Run(() => WriteGroupAsync(full), CancellationToken.None);
        }

        async Task WriteGroupAsync(ParquetColumn[] columns)
        {
            using (var group = writer.CreateRowGroup())
            {
                foreach (var column in columns)
                    await column.FlushAsync(group, cancellation);
                group.CompleteValidate();
            }

            await staging.DrainAsync(output, cancellation);
        }
    }

    /// <summary>Returns the values that the row holds.</summary>
    private static int Add(ParquetColumn[] columns, object?[] row)
    {
        var values = 0;
        for (var i = 0; i < columns.Length; i++)
            values += columns[i].Add(row[i]);
        return values;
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
