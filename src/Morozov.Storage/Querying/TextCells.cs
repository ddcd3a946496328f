using System.Globalization;
using Morozov.Studies.Catalog;

namespace Morozov.Storage.Querying;

/// <summary>Reads cells from PostgreSQL's text form, which every type has, including those that the driver does not know.</summary>
internal static class TextCells
{
    /// <param name="type">The type's OID, which is fixed for built-in types.</param>
    public static CellKind KindOf(uint type) => type switch
    {
        16 => CellKind.Flag,
        20 or 21 or 23 or 26 => CellKind.WholeNumber, // bigint, smallint, integer, oid
        700 or 701 or 1700 => CellKind.Number, // real, double precision, numeric
        1005 or 1007 or 1016 or 1021 or 1022 or 1231 => CellKind.Numbers, // arrays of those
        1114 or 1184 => CellKind.Time, // timestamp, timestamptz
        114 or 3802 => CellKind.Json, // json, jsonb
        _ => CellKind.Text,
    };

    public static object? Parse(string text, CellKind kind) => kind switch
    {
        CellKind.Flag => text == "t",
        CellKind.WholeNumber => long.Parse(text, CultureInfo.InvariantCulture),
        CellKind.Number => ParseNumber(text),
        CellKind.Numbers => ParseArray(text),
        CellKind.Time => ParseTime(text),
        _ => text,
    };

    private static double ParseNumber(ReadOnlySpan<char> text) =>
        text is "NULL" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Flattens {{1,2},{3,NULL}}, which has bounds such as [0:1]= in front when they do not start at 1.</summary>
    private static double[] ParseArray(string text)
    {
        var items = text.AsSpan(text.LastIndexOf('=') + 1);
        var numbers = new List<double>(items.Count(',') + 1);
        foreach (var item in items.SplitAny("{},"))
        {
            if (!items[item].IsEmpty)
                numbers.Add(ParseNumber(items[item]));
        }

        return [.. numbers];
    }

    /// <summary>Null for infinity, and outside the years 1 to 9999.</summary>
    private static DateTime? ParseTime(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) ? time.UtcDateTime : null;
}
