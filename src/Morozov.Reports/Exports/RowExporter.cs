using Morozov.Studies.Catalog;

namespace Morozov.Reports.Exports;

public enum ExportFormat { Json, Csv, Parquet, Text, Markdown }

/// <summary>Writes rows as they arrive, in constant memory.</summary>
public static class RowExporter
{
    /// <summary>Writes only asynchronously, never seeks, and leaves both the rows and the stream open.</summary>
    public static async Task WriteAsync(RowSet rows, ExportFormat format, Stream output, CancellationToken cancellation)
    {
        await (format switch
        {
            ExportFormat.Json => JsonRows.WriteAsync(rows, output, cancellation),
            ExportFormat.Csv => CsvRows.WriteAsync(rows, output, cancellation),
            ExportFormat.Parquet => ParquetRows.WriteAsync(rows, output, cancellation),
            _ => AlignedRows.WriteAsync(rows, format == ExportFormat.Markdown, output, cancellation),
        });
        await output.FlushAsync(cancellation);
    }

    /// <summary>A query may repeat a name, which JSON and Parquet cannot: the second "x" becomes "x_2".</summary>
    internal static string[] DistinctNames(IReadOnlyList<Column> columns)
    {
        var given = columns.Select(column => column.Name).ToHashSet();
        var taken = new HashSet<string>();
        return [.. columns.Select(column => taken.Add(column.Name) ? column.Name : Renamed(column.Name))];

        string Renamed(string name) =>
            Enumerable.Range(2, int.MaxValue - 2).Select(i => $"{name}_{i}").First(other => !given.Contains(other) && taken.Add(other));
    }
}
