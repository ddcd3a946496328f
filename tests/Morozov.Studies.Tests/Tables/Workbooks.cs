using System.IO.Compression;

namespace Morozov.Studies.Tests.Tables;

/// <summary>The least that a spreadsheet saves. | parts rows and commas cells; @ shows a number as a date, and % in percent.</summary>
internal static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static InputFile Of(params (string Name, string Rows)[] sheets) => Zip(Parts(sheets));

    public static Dictionary<string, string> Parts(params (string Name, string Rows)[] sheets)
    {
        var listed = sheets.Select((sheet, i) => $"""<sheet name="{sheet.Name}" sheetId="{i + 1}" r:id="r{i}"/>""");
        var targets = sheets.Select((_, i) => $"""<Relationship Id="r{i}" Type="{Relations}/worksheet" Target="worksheets/{i}.xml"/>""");
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"""<workbook xmlns="{Main}" xmlns:r="{Relations}"><sheets>{string.Concat(listed)}</sheets></workbook>""",
            ["xl/_rels/workbook.xml.rels"] = $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{string.Concat(targets)}
                <Relationship Id="s" Type="{Relations}/styles" Target="styles.xml"/></Relationships>
                """,
            ["xl/styles.xml"] =
                $"""<styleSheet xmlns="{Main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="9"/></cellXfs></styleSheet>""",
        };
        foreach (var (i, (_, rows)) in sheets.Index())
        {
            var data = rows.Split('|').Select((row, j) => $"""<row r="{j + 1}">{string.Concat(row.Split(',').Select(Cell))}</row>""");
            parts[$"xl/worksheets/{i}.xml"] = $"""<worksheet xmlns="{Main}"><sheetData>{string.Concat(data)}</sheetData></worksheet>""";
        }

        return parts;
    }

    public static InputFile Zip(Dictionary<string, string> parts)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(text);
            }
        }

        return new InputFile("data.xlsx", bytes.ToArray());
    }

    private static string Cell(string text) => text switch
    {
        "" => "<c/>",
        ['@', .. var days] => $"""<c s="1"><v>{days}</v></c>""",
        ['%', .. var share] => $"""<c s="2"><v>{share}</v></c>""",
        [>= '0' and <= '9', ..] => $"<c><v>{text}</v></c>",
        _ => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""",
    };
}
