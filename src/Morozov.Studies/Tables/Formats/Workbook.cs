using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using Morozov.Numerics;

namespace Morozov.Studies.Tables.Formats;

/// <summary>An .xlsx workbook. Its sheet is read as the text that saving it with tabs would give, so a line is a row.</summary>
internal static partial class Workbook
{
    private const string AsCsv = "Save the sheet as CSV.";
    private const int MostSheets = 200;

    /// <summary>Up to the last row and column, empty ones too: a tiny file can place one cell a long way out.</summary>
    private const int MostCells = 20_000_000;

    // The library asks for Windows-1252 as soon as it is configured.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Is(ReadOnlySpan<byte> content) => content.StartsWith("PK\u0003\u0004"u8) && content.IndexOf("xl/workbook."u8) >= 0;

    public static Table Read(byte[] content, TableRequest request)
    {
        var (sheets, key) = (Sheets(content, request), $"{request.Options.Section}.sheet");
        static string Listed(IEnumerable<(string Name, string Text)> sheets) =>
            Wording.OneOf(sheets.Take(20).Select(sheet => Wording.Quote(sheet.Name)));

        var candidates = request.Options.Sheet is { } name ? Named(sheets, name) : WithReadings(sheets, request);
        var (chosen, text) = candidates switch
        {
            [var only] => only,
            [] when request.Options.Sheet is { } absent =>
                throw request.Fault($"the workbook has no sheet {Wording.Quote(absent)}. Set {key} to {Listed(sheets)}."),
            [] => throw request.Fault("no sheet has rows of numbers. If they are formulas, save it in a spreadsheet first."),
            _ when request.Options.Section is null => throw request.Fault($"several sheets have places. {AsCsv}"),
            _ => throw request.Fault($"several sheets have readings. Set {key} to {Listed(candidates)}."),
        };
        var table = TableFile.FromGrid(text, [Separator.Tabs], request);
        if (sheets.Count > 1 && request.Options.Sheet is null)
            table.Notices.Insert(0, $"the sheet {Wording.Quote(chosen)} is read, as the only one with readings.");
        return table;
    }

    private static List<(string Name, string Text)> Named(List<(string Name, string Text)> sheets, string name) =>
        sheets.FindAll(sheet => sheet.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase)) is [_, ..] named
            ? named
            : [.. sheets.Where((_, index) => name == $"{index + 1}")];

    private static List<(string Name, string Text)> WithReadings(List<(string Name, string Text)> sheets, TableRequest request)
    {
        var numeric = sheets.FindAll(sheet => RowShape.Of(sheet.Text, 0, [Separator.Tabs]) is not null);
        var headed = sheets.FindAll(sheet =>
            HeaderLine.Find(sheet.Text, [Separator.Tabs], request.IsHeader, InputLimits.TitleLines) is { } header
            && RowShape.Body(sheet.Text, header.Number + 1).AsSpan().ContainsAnyInRange('0', '9'));
        return headed.Count > 0 && request.Options is { Image: null, Columns: null } ? headed : numeric;
    }

    private static List<(string Name, string Text)> Sheets(byte[] content, TableRequest request)
    {
        try
        {
            // An entry is never unpacked beyond the length that it declares.
            using (var archive = new ZipArchive(new MemoryStream(content)))
            {
                if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > InputLimits.Bytes)
                    throw request.Fault($"the workbook unpacks to more than the limit of {InputLimits.Bytes >> 20} MiB. {AsCsv}");
            }

            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(content));
            var (sheets, cells, length) = (new List<(string Name, string Text)>(), 0L, 0);
            while (sheets.Count < reader.ResultsCount)
            {
                cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
                if (cells > MostCells || reader.RowCount > InputLimits.Lines || reader.ResultsCount > MostSheets)
                    throw request.Fault($"the workbook passes the limit of {MostSheets} sheets or {MostCells} cells. {AsCsv}");
                sheets.Add((reader.Name ?? "", Text(reader, InputLimits.Bytes - length, request)));
                length += sheets[^1].Text.Length;
                reader.NextResult();
            }

            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports damage by whatever its zip, XML and number parsers throw.
            throw request.Fault("the workbook is damaged. Open it in a spreadsheet, and save it again or as CSV.");
        }
    }

    private static string Text(IExcelDataReader reader, int room, TableRequest request)
    {
        var text = new StringBuilder();
        for (var row = 1; reader.Read(); row++)
        {
            var start = text.Length;
            for (var column = 0; column < reader.FieldCount; column++)
            {
                // Cells may share one long string, which the size of the file does not show.
                text.Append(Cell(reader.GetValue(column), reader.GetNumberFormatString(column))).Append('\t');
                if (text.Length > room || text.Length - start > InputLimits.LineLength)
                    throw request.Fault("the workbook's cells hold more text than a file may. Save the readings alone as CSV.", row);
            }

            text.Append('\n');
        }

        return text.ToString();
    }

    private static string Cell(object? value, string? format) => value switch
    {
        null => "",
        double share when double.IsFinite(100 * share) && format?.Contains('%', StringComparison.Ordinal) == true
            && Percentage().IsMatch(format) => $"{CellNumber.Write(100 * share)}%",

        // A time with no date falls on the first days of the workbook's calendar, which starts in 1900 or 1904.
        DateTime { Year: <= 1904 } time => Elapsed(time - (time.Year == 1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 31))),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        TimeSpan span => Elapsed(span),
        _ => Separator.Quoted(Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace('\t', ' ')),
    };

    private static string Elapsed(TimeSpan span) => ClockTime.Write((decimal)span.TotalSeconds, hasDate: false);

    /// <summary>A % that is quoted or escaped is only shown, and does not multiply.</summary>
    [GeneratedRegex(@"^(?>""[^""]*""|[\\_*].|\[[^\]]*\]|[^%])*%")]
    private static partial Regex Percentage();
}
