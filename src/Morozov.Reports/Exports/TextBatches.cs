using Morozov.Studies.Catalog;

namespace Morozov.Reports.Exports;

/// <summary>Spelling doubles is most of a text export, so batches of rows are spelt on several threads, and written in order.</summary>
internal static class TextBatches
{
    /// <summary>Room for the text of most batches.</summary>
    public const int UsualBytes = 16 * BatchSize;

    /// <summary>A batch closes at this many numbers or characters.</summary>
    private const int BatchSize = 1 << 14;

    private static readonly int MostUnderWay = Math.Min(4, Environment.ProcessorCount);

    /// <param name="spell">Gives the text of a batch, and is told whether that is the first.</param>
    /// <returns>Whether there was a row.</returns>
    public static async Task<bool> WriteAsync(
        RowSet rows, Func<List<object?[]>, bool, ReadOnlyMemory<byte>> spell, Stream output, CancellationToken cancellation)
    {
        var underWay = new Queue<Task<ReadOnlyMemory<byte>>>();
        var (batch, size, batches) = (new List<object?[]>(), 0, 0);
        await foreach (var row in rows.Rows.WithCancellation(cancellation))
        {
            batch.Add(row);
            if ((size += SizeOf(row)) < BatchSize)
                continue;
            HandOver();
            if (underWay.Count > MostUnderWay)
                await output.WriteAsync(await underWay.Dequeue(), cancellation);
        }

        if (batch.Count > 0)
            HandOver();
        foreach (var text in underWay)
            await output.WriteAsync(await text, cancellation);
        return batches > 0;

        void HandOver()
        {
            var (full, isFirst) = (batch, batches++ == 0);
            underWay.Enqueue(Task.Run(() => spell(full, isFirst), CancellationToken.None));
            (batch, size) = ([], 0);
        }
    }

    private static int SizeOf(object?[] row)
    {
        var size = 1 + row.Length;
        foreach (var cell in row)
            size += cell is double[] values ? values.Length : cell is string text ? text.Length : 0;
        return size;
    }
}
