using System.Text.RegularExpressions;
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
internal static partial class TableFile
{
    public const string ThinOut = "Thin the readings out.";

    public static Table Read(byte[] content, TableRequest request)
    {
        if (content.Length > InputLimits.Bytes)
            throw request.Fault($"the file is larger than the limit of {InputLimits.Bytes >> 20} MiB. {ThinOut}");
        return ColumnPerTime.Unfold(Workbook.Is(content) ? Workbook.Read(content, request) : FromText(content, request), request);
    }

    /// <param name="separators">Those that the text may have.</param>
    public static Table FromGrid(string text, IReadOnlyList<Separator> separators, TableRequest request)
    {
        var table = request.Options.Image is { } image
            ? PixelMatrix.Read(text, separators, image, request)
            : TableFinder.Read(text, separators, request);
        var titleLines = (table.HeaderLine ?? (table.RowCount > 0 ? table.Line(0) : 1)) - 1;
        var titles = string.Join('\n', text[..Math.Min(text.Length, InputLimits.TitleLength)].Split('\n').Take(titleLines));
        table.StatedUnits = [.. StatedUnit().Matches(titles).Select(match => match.Groups["unit"].Value.Trim())];
        if (request.Options.Image is null && LengthUnit().Match(text, 0, Math.Min(text.Length, 4096)) is { Success: true } length)
            table.LengthUnit = length.Groups[1].Value;
        return table;
    }

    private static Table FromText(byte[] content, TableRequest request)
    {
        RefuseBinaryFormats(content, request);
        var text = TextFile.Read(content, request.FileName);
        CheckSize(text, request);
        if (request.Options.Sheet is not null)
            throw request.Fault($"{request.Options.Section}.sheet is set, but this is text and not an .xlsx workbook. Remove the key.");
        var table = Tecplot.Is(text) ? Tecplot.Read(text, request)
            : TerminalLog.ReadLabelled(text, request) ?? FromGrid(TerminalLog.WithClockColumn(text), Separator.All, request);
        table.OpenLine = text[^1] is '"' or '\n' ? null : 1 + text.AsSpan().Count('\n');
        return table;
    }

    private static void RefuseBinaryFormats(ReadOnlySpan<byte> content, TableRequest request)
    {
        var (format, remedy) = content switch
        {
            [(byte)'T', (byte)'D', (byte)'S', (byte)'m' or (byte)'h', _, 0, ..] => (
                "a TDMS file",
                "In Python, with npTDMS and pandas: nptdms.TdmsFile.read('log.tdms').groups()[0].as_dataframe(time_index=True)"
                + ".to_csv('log.csv', index_label='time'). If the times are a channel of their own, leave out time_index and index_label"),
            _ when content.StartsWith("MATLAB 7.3 MAT"u8) => (
                "a MATLAB .mat file of version 7.3",
                "In Python, with h5py and pandas, name its vectors: f = h5py.File('log.mat'); "
                + "pandas.DataFrame({k: f[k][()].ravel() for k in ['time', 'T1']}).to_csv('log.csv', index=False)"),
            _ when content.StartsWith("MATLAB 5.0 MAT"u8) => (
                "a MATLAB .mat file",
                "In Python, with SciPy and pandas, name its vectors: f = scipy.io.loadmat('log.mat'); "
                + "pandas.DataFrame({k: f[k].ravel() for k in ['time', 'T1']}).to_csv('log.csv', index=False)"),
            _ => (null, null),
        };
        if (format is not null)
            throw request.Fault($"this is {format}, which is not read. Convert it to CSV. {remedy}.");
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

    /// <summary>COMSOL states the unit of its coordinates in a title line.</summary>
    [GeneratedRegex(@"^% *Length unit[:,;] *""?([\w\uFFFD]+)", RegexOptions.Multiline)]
    private static partial Regex LengthUnit();

    /// <summary>A title such as "Temperature unit: °F".</summary>
    [GeneratedRegex(
        @"^.{0,30}(unit|einheit)\w{0,10}[:=,;\t"" ]{1,5}[(\[]?(?<unit>[^,;\t\n""()\[\]]{1,20})[)\]""\t ,;]*$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StatedUnit();
}
