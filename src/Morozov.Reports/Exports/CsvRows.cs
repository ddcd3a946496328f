using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Exports;

/// <summary>Comma-separated values: null is an empty field, and a curve is a JSON array in one field.</summary>
internal static class CsvRows
{
    public static async Task WriteAsync(RowSet rows, Stream output, CancellationToken cancellation)
    {
        var buffer = new Utf8Buffer();
        var arrays = rows.Columns.Select(_ => new ArrayText()).ToArray();
        buffer.Write(string.Join(',', rows.Columns.Select(column => Escape.Csv(column.Name))) + "\n");
        await foreach (var row in rows.Rows.WithCancellation(cancellation))
        {
            for (var i = 0; i < row.Length; i++)
            {
                WriteCell(buffer, row[i], arrays[i]);
                buffer.Write(i + 1 < row.Length ? ","u8 : "\n"u8);
            }

            if (buffer.IsFull)
                await buffer.DrainAsync(output, cancellation);
        }

        await buffer.DrainAsync(output, cancellation);
    }

    private static void WriteCell(Utf8Buffer buffer, object? cell, ArrayText array)
    {
        switch (cell)
        {
            case double number:
                buffer.WriteValue(number);
                break;
            case string text:
                buffer.Write(Escape.Csv(text));
                break;
            case long whole:
                buffer.WriteValue(whole);
                break;
            case bool flag:
                buffer.Write(flag ? "true"u8 : "false"u8);
                break;
            case DateTime time:
                buffer.WriteValue(time, Utf8Buffer.TimeFormat);
                break;
            case double[] values:
                buffer.Write("\""u8);
                buffer.Write(array.Of(values));
                buffer.Write("\""u8);
                break;
        }
    }
}
