using Morozov.Numerics;
using Morozov.Numerics.Text;

namespace Morozov.Studies.Tables.Formats;

/// <summary>Whether the cells of a line name the columns that a reader is looking for.</summary>
internal delegate bool HeaderTest(IReadOnlyList<string> cells);

/// <summary>What every format is told.</summary>
internal sealed record TableRequest(string FileName, HeaderTest IsHeader, ReadingOptions Options)
{
    public InputException Fault(string problem, int? line = null) => new(problem, FileName, line);
}

/// <summary>Chooses the format of a file by its content.</summary>
internal static class TableFile
{
    public const string ThinOut = "Thin the readings out.";

    public static Table Read(byte[] content, TableRequest request)
    {
        if (content.Length > InputLimits.Bytes)
            throw request.Fault($"the file is larger than the limit of {InputLimits.Bytes >> 20} MiB. {ThinOut}");
        return ColumnPerTime.Unfold(Workbook.Is(content) ? Workbook.Read(content, request) : FromText(content, request), request);
    }

    /// <param name="separators">Those that the text may have.</param>
    public static Table FromGrid(string text, IReadOnlyList<Separator> separators, TableRequest request) =>
        request.Options.Image is { } image
            ? PixelMatrix.Read(text, separators, image, request)
            : DelimitedText.Read(text, separators, request);

    private static Table FromText(byte[] content, TableRequest request)
    {
        var text = TextFile.Read(content, request.FileName);
        CheckSize(text, request);
        if (request.Options.Sheet is not null)
            throw request.Fault($"{request.Options.Section}.sheet is set, but this is text and not an .xlsx workbook. Remove the key.");
        return Tecplot.Is(text) ? Tecplot.Read(text, request) : FromGrid(text, Separator.All, request);
    }

    private static void CheckSize(string text, TableRequest request)
    {
        var number = 0;
        foreach (var line in text.AsSpan().Split('\n'))
        {
            if (++number > InputLimits.Lines + 1)
                throw request.Fault($"the file has more than the limit of {InputLimits.Lines} lines. {ThinOut}");
            if (line.End.Value - line.Start.Value > InputLimits.LineLength)
                throw request.Fault($"the line is over the limit of {InputLimits.LineLength} characters. Break it into rows.", number);
        }

        if (text.AsSpan().IsWhiteSpace())
            throw request.Fault("the file is empty. It needs a header such as x,y,value, and a line for each reading.");
    }
}
