using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using CsCheck;
using Morozov.Reports.Exports;
using Morozov.Studies.Catalog;
using Parquet;
using Parquet.Serialization;

namespace Morozov.Reports.Tests;

public class RowExporterTests
{
    private static readonly DateTime Noon = new(2026, 3, 1, 12, 0, 0, 123, 456, DateTimeKind.Utc);

    private static readonly Column[] Columns =
    [
        new("Text", CellKind.Text), new("Whole", CellKind.WholeNumber), new("Number", CellKind.Number), new("Flag", CellKind.Flag),
        new("Time", CellKind.Time), new("Curve", CellKind.Numbers), new("Axes", CellKind.Json),
    ];

    private static readonly object?[][] Rows =
    [
        ["=a,\"ε\"", -3L, -0.1, true, Noon, new[] { 1e-8, 0.5 }, """{"h": 0.1}"""],
        [null, null, null, null, null, null, null],
        ["", 0L, double.NaN, false, Noon, Array.Empty<double>(), "[]"],
    ];

    [Fact]
    public async Task Json_is_an_array_of_objects_with_null_for_what_is_missing_or_not_finite() => Assert.Equal(
        """
        [
        {"Text":"=a,\"ε\"","Whole":-3,"Number":-0.1,"Flag":true,"Time":"2026-03-01T12:00:00.123456Z","Curve":[1E-08,0.5],"Axes":{"h": 0.1}},
        {"Text":null,"Whole":null,"Number":null,"Flag":null,"Time":null,"Curve":null,"Axes":null},
        {"Text":"","Whole":0,"Number":null,"Flag":false,"Time":"2026-03-01T12:00:00.123456Z","Curve":[],"Axes":[]}
        ]

        """,
        await TextAsync(Columns, Rows, ExportFormat.Json));

    [Fact]
    public async Task Csv_guards_formulas_and_leaves_negative_numbers_alone() => Assert.Equal(
        """"
        Text,Whole,Number,Flag,Time,Curve,Axes
        "'=a,""ε""",-3,-0.1,true,2026-03-01T12:00:00.123456Z,"[1E-08,0.5]","{""h"": 0.1}"
        ,,,,,,
        "",0,NaN,false,2026-03-01T12:00:00.123456Z,"[]",[]

        """",
        await TextAsync(Columns, Rows, ExportFormat.Csv));

    [Fact]
    public async Task Parquet_keeps_types_nulls_and_lists()
    {
        using var file = new MemoryStream(await BytesAsync(Columns, Rows, ExportFormat.Parquet));

        var read = (await ParquetSerializer.DeserializeAsync<Record>(file)).Data;

        Assert.Equivalent(
            new { Text = "=a,\"ε\"", Whole = -3L, Number = -0.1, Flag = true, Time = Noon, Axes = """{"h": 0.1}""" }, read[0]);
        Assert.Equal([1e-8, 0.5], read[0].Curve);
        Assert.Equivalent(new Record(), read[1]);
        Assert.Equal([], read[2].Curve);
    }

    [Fact]
    public async Task A_long_parquet_file_is_whole_across_its_row_groups()
    {
        var rows = Enumerable.Range(0, 3000).Select(row => new object?[] { (long)row, Enumerable.Repeat(row + 0.5, 1000).ToArray() });
        using var file = new MemoryStream(await BytesAsync([Columns[1], Columns[5]], rows, ExportFormat.Parquet));

        await using (var reader = await ParquetReader.CreateAsync(file))
            Assert.Equal(3, reader.RowGroupCount);
        var read = (await ParquetSerializer.DeserializeAsync<Record>(file)).Data;
        Assert.Equal(
            Enumerable.Range(0, 3000).Select(row => (row, 1000 * (row + 0.5))), read.Select(row => ((int)row.Whole!, row.Curve!.Sum())));
    }

    [Fact]
    public Task Every_double_reads_back_exactly() => Gen.Double.Where(double.IsFinite).Array[1, 20].SampleAsync(
        async values =>
        {
            object?[][] rows = [.. values.Select(value => new object?[] { value, new[] { value } })];
            var json = JsonSerializer.Deserialize<Record[]>(await TextAsync([Columns[2], Columns[5]], rows, ExportFormat.Json))!;
            var csv = (await TextAsync([Columns[2], Columns[5]], rows, ExportFormat.Csv)).Split('\n')[1..^1];

            Assert.Equal(values, json.Select(row => row.Number!.Value));
            Assert.Equal(values, json.Select(row => row.Curve![0]));
            Assert.Equal(values, csv.Select(line => double.Parse(line.Split(',')[0], CultureInfo.InvariantCulture)));
        },
        seed: "0000000Reprt");

    [Theory]
    [InlineData(ExportFormat.Json)]
    [InlineData(ExportFormat.Csv)]
    [InlineData(ExportFormat.Parquet)]
    [InlineData(ExportFormat.Text)]
    [InlineData(ExportFormat.Markdown)]
    public async Task Output_starts_before_the_rows_end(ExportFormat format)
    {
        var pipe = new Pipe();
        using var stop = new CancellationTokenSource();
        var random = new Random(1);
        var endless = Enumerable.InfiniteSequence(0L, 1L).Select(row => new object?[] { row, random.NextDouble() });
        var rows = new RowSet(Columns[1..3], endless.ToAsyncEnumerable());

        var writing = RowExporter.WriteAsync(rows, format, pipe.Writer.AsStream(), stop.Token);

        Assert.False((await pipe.Reader.ReadAsync()).Buffer.IsEmpty);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => writing);
    }

    [Fact]
    public async Task Long_texts_keep_their_order_across_batches()
    {
        var numbers = Enumerable.Range(0, 60_000).ToList();
        var rows = numbers.ConvertAll(number => new object?[] { (long)number });
        var name = Columns[1].Name;

        Assert.Equal($"{name}\n{string.Join('\n', numbers)}\n", await TextAsync(Columns[1..2], rows, ExportFormat.Csv));
        Assert.Equal(
            $"[\n{string.Join(",\n", numbers.Select(number => $"{{\"{name}\":{number}}}"))}\n]\n",
            await TextAsync(Columns[1..2], rows, ExportFormat.Json));
    }

    [Fact]
    public async Task No_rows_still_give_a_valid_file()
    {
        Assert.Equal("[]\n", await TextAsync(Columns, [], ExportFormat.Json));
        Assert.Equal("Text,Whole\n", await TextAsync(Columns[..2], [], ExportFormat.Csv));
        Assert.Empty(
            (await ParquetSerializer.DeserializeAsync<Record>(new MemoryStream(await BytesAsync(Columns, [], ExportFormat.Parquet)))).Data);
    }

    [Fact]
    public async Task Repeated_names_are_told_apart_in_json()
    {
        Column[] columns = [.. new[] { "x", "x", "x_2" }.Select(name => new Column(name, CellKind.WholeNumber))];

        Assert.Contains("""{"x":1,"x_3":2,"x_2":3}""", await TextAsync(columns, [[1L, 2L, 3L]], ExportFormat.Json));
    }

    [Fact]
    public async Task Text_spells_out_control_characters_and_shortens_curves()
    {
        var text = await TextAsync(
            [Columns[0], Columns[5]], [["a\u001bb", Enumerable.Range(1, 64).Select(i => i / 3.0).ToArray()]], ExportFormat.Text);

        Assert.EndsWith("a\\u001bb  [0.333333, …, 21.3333] (64 values)\n", text);
    }

    private static async Task<byte[]> BytesAsync(Column[] columns, IEnumerable<object?[]> rows, ExportFormat format)
    {
        using var output = new MemoryStream();
        await RowExporter.WriteAsync(new RowSet(columns, rows.ToAsyncEnumerable()), format, output, CancellationToken.None);
        return output.ToArray();
    }

    private static async Task<string> TextAsync(Column[] columns, IEnumerable<object?[]> rows, ExportFormat format) =>
        Encoding.UTF8.GetString(await BytesAsync(columns, rows, format));

    private sealed class Record
    {
        public string? Text { get; set; }

        public long? Whole { get; set; }

        public double? Number { get; set; }

        public bool? Flag { get; set; }

        public DateTime? Time { get; set; }

        public List<double>? Curve { get; set; }

        public string? Axes { get; set; }
    }
}
