using System.Globalization;
using System.Text.Json;
using Morozov.Storage.Catalog;

namespace Morozov.Web.Wire;

/// <summary>The cells of a <see cref="RowSet"/> in JSON, without loss. SQL can yield NaN and infinities, which travel as strings.</summary>
internal static class Cells
{
    public static void Write(Utf8JsonWriter json, object? cell)
    {
        switch (cell)
        {
            case null:
                json.WriteNullValue();
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case double number:
                WriteNumber(json, number);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case DateTime time:
                json.WriteStringValue(time);
                break;
            case double[] numbers:
                json.WriteStartArray();
                foreach (var number in numbers)
                    WriteNumber(json, number);
                json.WriteEndArray();
                break;
            default:
                throw new ArgumentException($"A cell cannot hold a {cell.GetType()}.", nameof(cell));
        }
    }

    /// <summary>Reads the cell at the reader's current token.</summary>
    public static object? Read(ref Utf8JsonReader json, CellKind kind)
    {
        if (json.TokenType == JsonTokenType.Null)
            return null;

        return kind switch
        {
            CellKind.WholeNumber => json.GetInt64(),
            CellKind.Number => ReadNumber(ref json),
            CellKind.Flag => json.GetBoolean(),
            CellKind.Time => DateTime.SpecifyKind(json.GetDateTime(), DateTimeKind.Utc),
            CellKind.Numbers => ReadNumbers(ref json),
            _ => json.GetString(),
        };
    }

    private static void WriteNumber(Utf8JsonWriter json, double number)
    {
        if (double.IsFinite(number))
            json.WriteNumberValue(number);
        else
            json.WriteStringValue(number.ToString(CultureInfo.InvariantCulture));
    }

    private static double ReadNumber(ref Utf8JsonReader json) =>
        json.TokenType == JsonTokenType.String ? double.Parse(json.GetString()!, CultureInfo.InvariantCulture) : json.GetDouble();

    private static double[] ReadNumbers(ref Utf8JsonReader json)
    {
        var numbers = new List<double>();
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            numbers.Add(ReadNumber(ref json));
        return [.. numbers];
    }
}
