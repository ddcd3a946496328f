namespace Morozov.Studies.Tables.Layouts;

/// <summary>A column of labels, such as frames: the distinct ones in the file's order, and which of them each row has.</summary>
internal sealed record Labels(IReadOnlyList<string> Distinct, int[] OfRow)
{
    public static Labels Read(Sheet sheet, int column, int limit, string what)
    {
        var (known, ofRow) = (new OrderedDictionary<string, int>(), new int[sheet.Rows.Count]);
        foreach (var (rank, row) in sheet.Rows.Index())
        {
            var label = sheet.Table[row, column];
            if (label.Length == 0)
                throw sheet.Fault($"the column {sheet.Names[column]} is empty. Fill it in, or delete the row.", row);
            known.TryAdd(label, known.Count);
            ofRow[rank] = known[label];
            if (known.Count > limit)
                throw sheet.Fault($"the file has more than the limit of {limit} {what}. Keep fewer, or split the file.", row);
        }

        return new Labels([.. known.Keys], ofRow);
    }
}
