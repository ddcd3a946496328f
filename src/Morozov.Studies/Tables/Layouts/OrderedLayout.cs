using System.Text.RegularExpressions;
using Morozov.Numerics.Text;
using Morozov.Studies.Tables.Formats;

namespace Morozov.Studies.Tables.Layouts;

/// <summary>
/// A table whose readings are told apart by their order alone. They are in the column named value, or else every column that is no
/// label is a frame. No row may be left out, since all below it would then be taken for another.
/// </summary>
internal static partial class OrderedLayout
{
    /// <summary>Fewer numbers may be evenly spaced by chance.</summary>
    private const int LeastProgression = 4;

    public static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(number => $"{number}")];

    public static OrderedReadings Read(InputFile file, int count, ReadingOptions options)
    {
        var sheet = Open(file, count, options);
        var isBare = IsBare(sheet);
        var named = ValueColumn.Stated(sheet) ?? sheet.Claim(Vocabulary.Value);
        var deviation = sheet.Claim(Vocabulary.Deviation);
        if (isBare && sheet.Names.Length == 2 && MayBeDecimalCommas(file))
            throw sheet.Fault("this may be one reading with a decimal comma, or two frames. Add a header: value, or a,b.", sheet.Rows[0]);
        var isRow = isBare && sheet.Rows.Count == 1 && sheet.Names.Length == count;
        List<int> columns = named is { } only ? [only] : isRow ? [.. sheet.Free] : Frames(sheet);
        DropText(sheet, columns, count);
        CheckOrder(sheet, columns);
        if (!isRow && OrderedReadings.SizeFault(sheet.Rows.Count, columns.Count, count) is { } fault)
        {
            throw sheet.HeaderFault(isBare && sheet.Rows.Count == count + 1
                ? $"{fault} If line {sheet.Table.Line(sheet.Rows[0])} labels the columns, begin each label with a letter, or delete it."
                : fault);
        }

        RequireEvery(sheet, columns, (rank, column) => CellNumber.IsNumber(sheet.Table[sheet.Rows[rank], column]), "is no finite number");
        var numbers = new NumberColumns(sheet, [], columns, deviation: deviation);
        RequireEvery(sheet, columns, (rank, column) => !double.IsNaN(numbers[column][rank]), "looks like a code for no reading");
        double[][] values = isRow ? [[.. columns.Select(column => numbers[column][0])]] : [.. columns.Select(column => numbers[column])];
        var frames = values.Length == 1 ? null : columns.ConvertAll(column => sheet.Names[column].Text);
        if (frames?.CountBy(label => label).FirstOrDefault(label => label.Value > 1).Key is { } twice)
            throw sheet.HeaderFault($"two columns are named {Sheet.Quote(twice)}. Give each frame a name of its own.");
        var readings = new OrderedReadings(values, frames, sheet.Notices);
        return deviation is not { } sigmas ? readings
            : readings with { Deviations = Deviations(sheet, DeviationColumn.Read(sheet, numbers, sigmas, columns[0]), frames) };
    }

    private static Sheet Open(InputFile file, int count, ReadingOptions options)
    {
        static string[] ByPosition(Table table, int width) => width == 1 ? ["value"] : Numbered(width);
        string[] wanted = options.Column is { } stated ? [new ColumnName(stated).Key] : Vocabulary.Value;
        var sheet = new Sheet(file, options, new(cells => Vocabulary.Names(cells, wanted), ByPosition));

        // A title such as "Values" above the frames' names would otherwise make the first frame the only one.
        if (options.Column is null && sheet.Table.Header.Count(cell => cell.Length > 0) == 1 && sheet.Rows is [var below, ..]
            && sheet.Table.Cells(below).SelectMany(cell => cell.Split(',', ';', '\t')).Count(CellNumber.IsWord) > 1)
        {
            return new Sheet(file, options, new(_ => false, ByPosition));
        }

        if (!IsBare(sheet) || !HasHeaderOfNumbers(sheet, count))
            return sheet;
        var labels = sheet.Table.Cells(sheet.Rows[0]).Select(cell => cell.Length == 0 ? "index" : cell.Replace(',', '.')).ToList();

        // Between blanks, the empty cell above an index leaves no trace.
        if (labels.Count < sheet.Names.Length)
            labels.Insert(0, "index");
        sheet = new Sheet(file, options with { Columns = string.Join(',', labels) }, new(_ => false));
        sheet.Notice($"line {sheet.Table.Line(sheet.Rows[0])} only labels the columns, so it is taken as a header.");
        sheet.Rows.RemoveAt(0);
        return sheet;
    }

    private static bool IsBare(Sheet sheet) => sheet.Table.Header.Count == 0 && sheet.Options.Columns is null;

    /// <summary>A row that says NaN, or that is needed to make up the count, is a bad reading and no remark.</summary>
    private static void DropText(Sheet sheet, List<int> columns, int count)
    {
        var all = sheet.Rows;
        RowFilter.Apply(sheet, [], columns);
        var kept = sheet.Rows.ToHashSet();
        sheet.Rows = all.Count == count ? all
            : all.FindAll(row => kept.Contains(row) || (sheet.Table[row, columns[0]] is [_, ..] cell && CellNumber.IsMissing(cell)));
    }

    private static void RequireEvery(Sheet sheet, List<int> columns, Func<int, int, bool> isReading, string fault)
    {
        foreach (var (rank, row) in sheet.Rows.Index())
        {
            foreach (var column in columns.Where(column => !isReading(rank, column)))
            {
                throw sheet.Fault(
                    $"the column {sheet.Names[column]} holds {Sheet.Quote(sheet.Table[row, column])}, which {fault}. Every row of C needs "
                    + "a reading: write one, or remove that row from both files.",
                    row);
            }
        }
    }

    private static Func<double[]> Deviations(Sheet sheet, DeviationColumn column, List<string>? frames)
    {
        var fault = column.Fault ?? (Array.FindIndex(column.Values, sigma => !(sigma >= 0)) is >= 0 and var bad
            ? sheet.Fault("the standard deviation is missing or negative. Give one for each reading, or set data.sigma.", sheet.Rows[bad])
            : frames is not null && column.IsConverted
                ? sheet.HeaderFault("the deviations serve all frames, so give them in the readings' own unit, or set data.level.")
                : null);
        return () => fault is null ? column.Values : throw fault;
    }

    /// <summary>
    /// pandas names the columns of an array 0, 1, 2, which looks like one more row of readings. Other numbers, such as times, show that
    /// they are labels by the empty cell above its index.
    /// </summary>
    private static bool HasHeaderOfNumbers(Sheet sheet, int count) => sheet.Rows.Count == count + 1
        && sheet.Table.Cells(sheet.Rows[0]).ToList() is var cells && (cells is ["", _, ..] || Counts([.. cells.Select(Number)]));

    private static bool MayBeDecimalCommas(InputFile file) =>
        !Workbook.Is(file.Content) && DecimalCommaLines().IsMatch(TextFile.Read(file.Content, file.Name));

    [GeneratedRegex(@"\A\s*(-?[0-9]+(,[0-9]+([eE][-+]?[0-9]+)?)? *(\n\s*|\z))+\z", RegexOptions.NonBacktracking)]
    private static partial Regex DecimalCommaLines();

    private static List<int> Frames(Sheet sheet)
    {
        var free = sheet.Free.ToList();
        var rest = free.Count == 1 ? free : free.FindAll(column => !IsCounter(sheet, column) && Column(sheet, column) is not []);
        var frames = rest.Count == 1 ? rest : rest.FindAll(column => !IsLabel(sheet.Names[column]));
        if (frames.Count == 0)
            throw sheet.HeaderFault($"no column looks like readings. {sheet.Listing}; name theirs value, or give {sheet.Key("column")}.");
        if (frames.Count > 1 && IsEvenlySpaced(Column(sheet, frames[0])))
        {
            throw sheet.HeaderFault(
                $"the column {sheet.Names[frames[0]]} is evenly spaced, so it looks like places or times, and not like readings. "
                + $"Name it x, or name the readings with {sheet.Key("column")}.");
        }

        if (free.Except(frames).ToList() is [_, ..] ignored)
            sheet.Notice($"taken as labels, and not as readings: {string.Join(", ", ignored.Take(5).Select(at => sheet.Names[at]))}.");
        return frames;
    }

    /// <summary>A table that was sorted by another column still has the numbers of its rows.</summary>
    private static void CheckOrder(Sheet sheet, List<int> readings)
    {
        foreach (var column in sheet.Free.Except(readings))
        {
            var (name, numbers) = (sheet.Names[column], Column(sheet, column));
            if (Counts(numbers) || !Counts([.. numbers.Order()]))
                continue;
            if (name.Key is "" or "i" or "index" or "idx" or "row" or "unnamed0")
                throw sheet.HeaderFault($"the column {name} shows that the rows are out of order. Sort them by it.");
            sheet.Notice($"the rows are taken in the file's order, and not in that of the column {name}. If C follows it, sort them.");
        }
    }

    private static bool IsLabel(ColumnName name) => Vocabulary.Label.Contains(name.Key) || Vocabulary.Counter.Contains(name.Key)
        || name.Key == "i" || Vocabulary.IsAxis(name) || Vocabulary.NamesTime([name.Text]);

    private static bool IsCounter(Sheet sheet, int column) =>
        column == 0 && Column(sheet, column) is { Length: > 2 } numbers && Counts(numbers);

    private static bool Counts(double[] numbers) => numbers is [0 or 1, ..] && numbers.Index().All(at => at.Item == numbers[0] + at.Index);

    private static bool IsEvenlySpaced(double[] numbers) => numbers.Length >= LeastProgression
        && (numbers[^1] - numbers[0]) / (numbers.Length - 1) is not 0 and var step
        && numbers.Index().All(at => Math.Abs(at.Item - numbers[0] - (at.Index * step)) < 1e-3 * Math.Abs(step));

    private static double[] Column(Sheet sheet, int column) =>
        [.. sheet.Rows.Select(row => Number(sheet.Table[row, column])).Where(double.IsFinite)];

    private static double Number(string cell) => CellNumber.Parse(cell)?.Value ?? double.NaN;
}
