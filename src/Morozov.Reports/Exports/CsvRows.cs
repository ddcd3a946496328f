using System.Text;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Exports;

/// <summary>Comma-separated values: null is an empty field, and a curve is a JSON array in one field.</summary>
internal static class CsvRows
{
    public static async Task WriteAsync(RowSet rows, Stream output, CancellationToken cancellation)
    {
        var heading = string.Join(',', rows.Columns.Select(column => Escape.Csv(column.Name))) + "\n";
        if (!await TextBatches.WriteAsync(rows, (batch, isFirst) => Spell(isFirst ? heading : "", batch), output, cancellation))
            await output.WriteAsync(Encoding.UTF8.GetBytes(heading), cancellation);
    }

    private static ReadOnlyMemory<byte> Spell(string heading, List<object?[]> batch)
    {
        var buffer = new Utf8Buffer(TextBatches.UsualBytes);
        var arrays = Array.ConvertAll(batch[0], _ => new ArrayText());
        buffer.Write(heading);
        foreach (var row in batch)
        {
            for (var i = 0; i < row.Length; i++)
            {
                WriteCell(buffer, row[i], arrays[i]);
                buffer.Write(i + 1 < row.Length ? ","u8 : "\n"u8);
            }
        }

        return buffer.Written;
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
