namespace Morozov.Studies.Inputs.Tables;

/// <summary>The column that says when a reading was taken.</summary>
internal sealed class TimeColumns(int column)
{
    /// <summary>The columns that hold plain numbers.</summary>
    public int[] Numeric => [column];

    public int Key => column;

    public static bool AreNamedIn(IReadOnlyList<string> cells) => Vocabulary.Names(cells, ["t", "time"]);

    /// <summary>A capital T is a temperature, unless a time is needed and nothing else can be one.</summary>
    public static TimeColumns? Find(Sheet sheet, bool isNeeded)
    {
        var found = sheet.Claim("time") ?? sheet.Claim(name => name.Key == "t" && name.Bare.Contains('t', StringComparison.Ordinal));
        if (isNeeded)
            found ??= sheet.Claim("t") ?? throw sheet.Missing("t or time, which the heat problem needs");
        return found is { } time ? new TimeColumns(time) : null;
    }

    public double[] Read(NumberColumns numbers) => numbers[column];
}
