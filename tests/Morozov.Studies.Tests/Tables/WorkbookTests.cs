using System.Buffers.Binary;
using Morozov.Studies.Tables;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

public class WorkbookTests
{
    private const string Sheet = "xl/worksheets/0.xml";

    [Fact]
    public void The_one_sheet_with_readings_is_taken_with_its_dates()
    {
        var book = Workbooks.Of(
            ("Notes", "Scan of x and y|Gain,2"), ("Run", "Title||,time,x,y,value|,@45720.5,0,1,1.234|,@45720.75,0,1,6"));

        var data = SensorReadings.Read(book, null, 2, isTimed: true, new());

        Assert.Equal([(0, 1, 0, 1.234), (0, 1, 21_600, 6)], data.Listed());
        Assert.Equal(("2025-03-04 12:00:00", 4), (data.Origin, data.Lines[0]));
        AssertNoticed(data.Notices, "the sheet 'Run'");
    }

    [Fact]
    public void Of_several_sheets_the_study_names_one()
    {
        var book = Workbooks.Of(("Cold", "x,y,value|0,1,5"), ("Hot", "x,y,value|0,1,9"));

        Assert.Equal([(0, 1, 0, 9)], Read(book, "hot").Listed());
        Assert.Equal([(0, 1, 0, 5)], Read(book, "1").Listed());
        AssertRefused(() => Read(book), null, "Set data.sheet to 'Cold' or 'Hot'");
        AssertRefused(() => Read(book, "Warm"), null, "no sheet 'Warm'");
        AssertRefused(() => Read(Saved("x,y,value\n0,1,5\n"), "Hot"), null, "not an .xlsx workbook");
    }

    [Theory]
    [InlineData("value,sigma|0,1,50,%0.02", 50, 1)]
    [InlineData("value,sigma|0,1,%0.45,%0.02", 0.45, 0.02)]
    [InlineData("RH (%),sigma|0,1,%0.45,%0.02", 45, 2)]
    public void A_cell_in_percent_means_what_it_shows(string cells, double value, double delta)
    {
        var data = Read(Workbooks.Of(("Run", $"x,y,{cells}")));

        Assert.Equal((value, delta), (data.ReadingsOf(0)[0].Value, data.Delta(default, 0)!.Value));
    }

    [Fact]
    public void An_inch_mark_in_a_name_stays_one_quote()
    {
        InputFile[] files =
        [
            Workbooks.Of(("Run", "TC 1/4\",TC 1/2\"|1,2")), Saved("TC 1/4\",TC 1/2\"\n1,2\n"),
            Saved("\"TC 1/4\"\"\",\"TC 1/2\"\"\"\n1,2\n"),
        ];

        Assert.All(files, file =>
            Assert.Equal([(0, 0, 0, 2)], SensorReadings.Read(file, [new("TC 1/2\"", default)], 1, false, new()).Listed()));
    }

    [Fact]
    public void No_entity_is_resolved()
    {
        var parts = Workbooks.Parts(("Run", "x,y,&name;|0,1,5"));
        parts[Sheet] = """<!DOCTYPE worksheet [<!ENTITY name "value">]>""" + parts[Sheet];

        AssertRefused(() => Read(Workbooks.Zip(parts)), null, "damaged");
    }

    [Fact]
    public void A_small_workbook_cannot_unfold_without_bound()
    {
        var parts = Workbooks.Parts(("Run", "x,y,value|0,1,5"));
        var book = Workbooks.Zip(parts);
        InputFile Declaring(int length)
        {
            var content = book.Content.ToArray();
            BinaryPrimitives.WriteInt32LittleEndian(content.AsSpan(content.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), length);
            return new InputFile(book.Name, content);
        }

        AssertRefused(() => Read(Declaring(InputLimits.Bytes)), null, "unpacks to more");
        AssertRefused(() => Read(Declaring(100)), null, "damaged");
        parts[Sheet] = parts[Sheet].Replace("</sheetData>", """<row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData>""");
        AssertRefused(() => Read(Workbooks.Zip(parts)), null, "cells");
    }

    private static SensorReadings Read(InputFile file, string? sheet = null) =>
        SensorReadings.Read(file, null, 2, isTimed: false, new() { Sheet = sheet });
}
