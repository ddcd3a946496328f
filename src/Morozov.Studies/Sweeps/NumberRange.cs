using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>{from, to}, with points or a step, or with neither if it is to be sampled or searched.</summary>
internal sealed class NumberRange
{
    private readonly string _key;
    private readonly NumberKind _kind;
    private readonly Value _first, _last;
    private readonly double _from, _to;
    private readonly bool _isLog;
    private readonly long? _points;
    private readonly double? _step;

    public NumberRange(MapNode map, string key, NumberKind kind)
    {
        (_key, _kind, Place) = (key, kind, map.Place);
        UnknownKeys.Refuse(map, $"the range of {_key}", SweepKeys.OfRange.Keys);
        Value? Read(string leaf, ValueKind accepted) => map.Find(leaf) is { } node
            ? accepted.Read(node.AsScalar($"{_key}.{leaf}"), $"{_key}.{leaf}")
            : null;
        Value End(string leaf) => Read(leaf, _kind)
            ?? throw Place.Error($"The range of {_key} has no '{leaf}'. Write it like {{from: 1, to: 5, points: 3}}.");

        (_first, _last) = (End("from"), End("to"));
        (_from, _to) = (_first.Coordinate.Number.GetValueOrDefault(), _last.Coordinate.Number.GetValueOrDefault());
        _isLog = Read("log", new SwitchKind())?.Meaning is true;
        _points = (long?)Read("points", NumberKind.Whole(1, StudyLimits.Scenarios))?.Meaning;
        _step = Read("step", _kind.IsWhole ? NumberKind.Whole(1, long.MaxValue) : NumberKind.Positive)?.Coordinate.Number;
        if (Fault() is { } fault)
            throw Place.Error($"The range of {_key} from {_first.Label} to {_last.Label} {fault}");
    }

    public Place Place { get; }

    public bool IsOnePoint => _from == _to;

    public bool HasSpacing => _points is not null || _step is not null;

    /// <summary>How many values <see cref="Grid"/> gives. A double, as a small step can make it any size.</summary>
    public double Count
    {
        get
        {
            if (!HasSpacing && (!_kind.IsWhole || _isLog))
                throw Place.Error($"The range of {_key} needs points or step, unless the study draws from it with 'sample' or 'search'.");

            // The slack keeps an end that rounding would leave just out of reach.
            return _points ?? Math.Floor((Math.Abs(_to - _from) / (_step ?? 1)) + 1e-9) + 1;
        }
    }

    public RangeValues Grid()
    {
        var count = (int)Count;
        var stride = Math.CopySign(_step ?? 1, _to - _from);
        var numbers = new double[count];
        for (var i = 0; i < count; i++)
        {
            var number = _points is null ? _from + (i * stride) : Interpolate(_from, _to, (double)i / Math.Max(1, count - 1));
            var scale = _isLog ? number : Math.Max(Math.Abs(_from), Math.Abs(number));
            numbers[i] = _kind.IsWhole ? Math.Round(number, MidpointRounding.AwayFromZero) : RangePoints.Snap(number, scale);
        }

        numbers[0] = _from;
        if (_points is not null)
            numbers[^1] = _to;

        return ToValues(numbers);
    }

    /// <summary>The values at shares of the way from one end to the other, each in [0, 1).</summary>
    public RangeValues Sample(double[] shares)
    {
        // Whole numbers each get an equal share, the ends included. Twelve digits hide how platforms differ in exp and log.
        var (low, high) = (Math.Min(_from, _to), Math.Max(_from, _to));
        return ToValues([.. shares.Select(share => _kind.IsWhole
            ? Math.Floor(Interpolate(low, high + 1, share))
            : Numbers.Round(Interpolate(low, high, share), 12))]);
    }

    /// <summary>
    /// The value that a search tries at a share in [0, 1]. It is rounded to a thousandth of the range or finer, so that its label is
    /// short and yet exact.
    /// </summary>
    public Value Searched(double share)
    {
        var (low, high) = (Math.Min(_from, _to), Math.Max(_from, _to));
        if (_kind.IsWhole)
            return Sample([share])[0];
        var number = Interpolate(low, high, share);
        var span = _isLog ? number * Math.Min(1, Math.Log(high / low)) : high - low;
        var step = Math.Pow(10, Math.Floor(Math.Log10(span)) - 3);
        return ToValues([Numbers.Round(Math.Round(number / step) * step, 14)], digits: 14)[0];
    }

    /// <summary>The share at which that value lies.</summary>
    public double Snap(double share)
    {
        double Scaled(double number) => _isLog ? Math.Log(number) : number;
        var width = _kind.IsWhole ? 1 : 0;
        var (low, high) = (Scaled(Math.Min(_from, _to)), Scaled(Math.Max(_from, _to) + width));
        return (Scaled(Searched(share).Coordinate.Number.GetValueOrDefault() + (width / 2.0)) - low) / (high - low);
    }

    public override string ToString() => $"{_key} {Numbers.Format(_from)} {Numbers.Format(_to)} {_isLog}";

    private double Interpolate(double start, double end, double share) => _isLog
        ? Math.Pow(10, double.Lerp(Math.Log10(start), Math.Log10(end), share))
        : start + ((end - start) * share);

    private RangeValues ToValues(double[] unbounded, int? digits = null)
    {
        var numbers = Array.ConvertAll(unbounded, number => Math.Clamp(number, Math.Min(_from, _to), Math.Max(_from, _to)) + 0.0);
        digits ??= _kind.IsWhole ? 17 : RangePoints.DigitsToTellApart(numbers);
        return new RangeValues(numbers, number =>
        {
            var label = number == _from ? _first.Label : number == _to ? _last.Label : RangePoints.Label(number, digits.Value, _last.Label);
            return _kind.At(number, label, Place);
        });
    }

    private string? Fault()
    {
        if (_points is not null && _step is not null)
            return "has both points and step. Keep one.";
        if (_isLog && _step is not null)
            return "is logarithmic, so it takes points, not step.";
        if (_isLog && Math.Min(_from, _to) <= 0)
            return "is logarithmic, so both ends must be above 0.";
        if (_points == 1 && _from != _to)
            return "needs at least 2 points to reach both ends.";

        return _kind.IsWhole && Math.Max(Math.Abs(_from), Math.Abs(_to)) > 1e15
            ? "has an end beyond 1e15. List such values one by one."
            : null;
    }
}
