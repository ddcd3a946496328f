namespace Morozov.Studies.Tables.Formats;

/// <summary>A camera's picture, with a number for each pixel and the top row first, as a table of places and values.</summary>
internal static class PixelMatrix
{
    public static Table Read(string text, IReadOnlyList<Separator> separators, ImagePlacement image, TableRequest request)
    {
        var key = $"{request.Options.Section}.image";
        var shape = RowShape.Of(text, 0, separators) ?? throw request.Fault($"{key} is set, but the file has no rows of numbers.");
        var table = new Table(request.FileName, image.Z is null ? ["x", "y", "value"] : ["x", "y", "value", "z"], null);
        var rows = Rows(shape, text, request);
        if (StripNumbering(rows))
            table.Notices.Add("the numbers of the rows and columns are not taken for pixels.");
        StripMargins(rows, request);

        var (width, height) = (rows.FirstOrDefault().Cells?.Length ?? 0, rows.Count);
        if (width < 2 || height < 2)
            throw request.Fault($"the picture has {width} × {height} pixels. {key} needs at least 2 × 2.", shape.FirstLine);
        string[] xs = [.. Enumerable.Range(0, width).Select(i => Between(image.Left, image.Right, i, width))];
        var z = image.Z is { } plane ? CellNumber.Write(plane) : "";
        foreach (var (j, (line, cells)) in rows.Index())
        {
            var y = Between(image.Top, image.Bottom, j, height);
            for (var i = 0; i < width; i++)
                table.Add(line, xs[i], y, cells[i], z);
        }

        table.Notices.Add($"read as a picture of {width} × {height} pixels, from line {rows[0].Line}.");
        return table;
    }

    private static string Between(double first, double last, int index, int count) =>
        CellNumber.Write(double.Lerp(first, last, (double)index / (count - 1)));

    /// <summary>The one block of full rows. A row that went missing unnoticed would move every pixel.</summary>
    private static List<(int Line, string[] Cells)> Rows(RowShape shape, string text, TableRequest request)
    {
        var rows = new List<(int Line, string[] Cells)>();
        foreach (var (line, cells) in shape.Separator.Rows(RowShape.Body(text, 1), 1, request.FileName))
        {
            var (words, isFilled) = (cells.Count(CellNumber.IsWord), Array.Exists(cells, cell => cell.Length > 0));
            var isLabelled = CellNumber.IsWord(cells[0]);
            if (line < shape.FirstLine && cells.Length == shape.Width && words > 2 && !cells.Any(CellNumber.IsNumber)
                && shape.Width <= 5 && request.IsHeader(cells))
            {
                throw request.Fault($"this is a table, not a matrix of pixels. Remove {request.Options.Section}.image.", line);
            }

            // Titles and footers have few numbers, even where a spreadsheet has padded them to the full width.
            if (words > 0 && cells.Count(cell => cell.Length > 0 && !CellNumber.IsWord(cell)) <= Math.Max(words, (shape.Width - 1) / 2))
                continue;
            if (cells.Length != shape.Width && (!isFilled || isLabelled || 2 * cells.Length <= shape.Width && line < shape.FirstLine))
                continue;
            if (cells.Length != shape.Width)
                throw request.Fault($"the row has {cells.Length} pixels, but the others have {shape.Width}. Write NaN in a gap.", line);
            if ((long)(rows.Count + 1) * shape.Width > InputLimits.Readings)
                throw request.Fault($"the picture has more than the limit of {InputLimits.Readings} pixels. Crop it.", line);
            rows.Add((line, cells));
        }

        // Some cameras put a label such as "Frame 1" before the first row, and an empty cell before the others.
        if (rows.TrueForAll(row => row.Cells[0].Length == 0 || CellNumber.IsWord(row.Cells[0])))
        {
            if (rows.FindAll(row => row.Cells[0].Length > 0) is [_, var second, ..] labelled && 2 * labelled.Count <= rows.Count)
                throw SecondPicture(second.Line, request);
            rows = rows.ConvertAll(row => (row.Line, row.Cells[1..]));
        }

        return rows;
    }

    /// <summary>pandas and R number the rows and the columns, from 0 or 1.</summary>
    private static bool StripNumbering(List<(int Line, string[] Cells)> rows)
    {
        static bool Counts(List<string> cells) =>
            cells is ["0" or "1", _, ..] && cells.Index().All(cell => cell.Item == $"{cell.Index + cells[0][0] - '0'}");
        var hasTop = rows is [{ Cells: [var corner, _, _, ..] top }, ..] && Counts([.. top.Skip(CellNumber.IsNumber(corner) ? 0 : 1)]);
        if (hasTop)
            rows.RemoveAt(0);
        var hasSide = Counts(rows.ConvertAll(row => row.Cells.FirstOrDefault("")));
        for (var j = 0; hasSide && j < rows.Count; j++)
            rows[j] = (rows[j].Line, rows[j].Cells[1..]);
        return hasTop || hasSide;
    }

    /// <summary>Empty cells around a picture are padding, unless empty cells stand for pixels in it too.</summary>
    private static void StripMargins(List<(int Line, string[] Cells)> rows, TableRequest request)
    {
        static bool IsFilled(string cell) => cell.Length > 0;
        var filled = rows.FindAll(row => Array.Exists(row.Cells, IsFilled));
        if (filled.Count == 0)
        {
            rows.Clear();
            return;
        }

        var left = filled.Min(row => Array.FindIndex(row.Cells, IsFilled));
        var right = filled.Max(row => Array.FindLastIndex(row.Cells, IsFilled));
        var hasMargin = rows.Count > filled.Count || left > 0 || right < rows[0].Cells.Length - 2;
        if (hasMargin && filled.Exists(row => row.Cells.AsSpan(left..(right + 1)).Contains("")))
            throw request.Fault("the picture has empty pixels and empty rows or columns, so its size is in doubt. Write NaN in gaps.");
        for (var j = 2; j < filled.Count; j++)
        {
            if (filled[j].Line - filled[j - 1].Line != filled[1].Line - filled[0].Line)
                throw SecondPicture(filled[filled[1].Line - filled[0].Line > filled[j].Line - filled[j - 1].Line ? 1 : j].Line, request);
        }

        rows.Clear();
        rows.AddRange(filled.Select(row => (row.Line, row.Cells[left..(right + 1)])));
    }

    private static Numerics.InputException SecondPicture(int line, TableRequest request) =>
        request.Fault("the rows of pixels break off above this line. Keep one picture in the file, with NaN for missing pixels.", line);
}
