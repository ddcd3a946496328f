using System.Globalization;
using System.Text.Json;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Exports;

/// <summary>The cells of a <see cref="RowSet"/> in JSON.</summary>
/// <param name="lossless">
/// For <see cref="Read"/>: NaN and infinities, which SQL can yield, travel as strings, and so does JSON text. Otherwise they are null
/// and JSON, as other programs expect.
/// </param>
public sealed class JsonCells(IReadOnlyList<Column> columns, bool lossless = false)
{
    private readonly ArrayText[] _arrays = [.. columns.Select(_ => new ArrayText())];

    public void Write(Utf8JsonWriter json, int column, object? cell)
    {
        switch (cell)
        {
            case null:
                json.WriteNullValue();
                break;
            case double number:
                WriteNumber(json, number);
                break;
            case string text when !lossless && columns[column].Kind == CellKind.Json:
                json.WriteRawValue(text, skipInputValidation: true);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case DateTime time:
                json.WriteStringValue(time);
                break;
            case double[] numbers when !lossless || Array.TrueForAll(numbers, double.IsFinite):
                json.WriteRawValue(_arrays[column].Of(numbers), skipInputValidation: true);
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

    /// <summary>Reads the lossless cell at the reader's current token.</summary>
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

    private void WriteNumber(Utf8JsonWriter json, double number)
    {
        if (double.IsFinite(number))
            json.WriteNumberValue(number);
        else if (lossless)
            json.WriteStringValue(number.ToString(CultureInfo.InvariantCulture));
        else
            json.WriteNullValue();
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
