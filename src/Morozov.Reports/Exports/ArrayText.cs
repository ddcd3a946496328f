namespace Morozov.Reports.Exports;

/// <summary>Spells one column's arrays as JSON. It remembers the last, since all replicates of a scenario share their ε.</summary>
internal sealed class ArrayText
{
    private readonly Utf8Buffer _text = new();
    private double[]? _last;

    public ReadOnlySpan<byte> Of(double[] values)
    {
        if (_last is not null && values.AsSpan().SequenceEqual(_last))
            return _text.Written.Span;

        _last = values;
        _text.Clear();
        _text.Write("["u8);
        for (var i = 0; i < values.Length; i++)
        {
            if (i > 0)
                _text.Write(","u8);
            if (double.IsFinite(values[i]))
                _text.WriteValue(values[i]);
            else
                _text.Write("null"u8);
        }

        _text.Write("]"u8);
        return _text.Written.Span;
    }
}
