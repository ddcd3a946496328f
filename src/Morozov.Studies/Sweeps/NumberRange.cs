using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>{from, to}, with points or a step, or with neither if it is to be sampled.</summary>
internal sealed class NumberRange
{
    private readonly string key;
    private readonly NumberKind kind;
    private readonly Value first, last;
    private readonly double from, to;
    private readonly bool isLog;
    private readonly long? points;
    private readonly double? step;

    public NumberRange(MapNode map, string key, NumberKind kind)
    {
        (this.key, this.kind, Place) = (key, kind, map.Place);
        UnknownKeys.Refuse(map, $"the range of {key}", SweepKeys.OfRange.Keys);
        Value? Read(string leaf, ValueKind accepted) => map.Find(leaf) is { } node
            ? accepted.Read(node.AsScalar($"{key}.{leaf}"), $"{key}.{leaf}")
            : null;
        Value End(string leaf) => Read(leaf, kind)
            ?? throw Place.Error($"The range of {key} has no '{leaf}'. Write it like {{from: 1, to: 5, points: 3}}.");

        (first, last) = (End("from"), End("to"));
        (from, to) = (first.Coordinate.Number.GetValueOrDefault(), last.Coordinate.Number.GetValueOrDefault());
        isLog = Read("log", new SwitchKind())?.Meaning is true;
        points = (long?)Read("points", NumberKind.Whole(1, StudyLimits.Scenarios))?.Meaning;
        step = Read("step", kind.IsWhole ? NumberKind.Whole(1, long.MaxValue) : NumberKind.Positive)?.Coordinate.Number;
        if (Fault() is { } fault)
            throw Place.Error($"The range of {key} from {first.Label} to {last.Label} {fault}");
    }

    public Place Place { get; }

    public bool HasSpacing => points is not null || step is not null;

    /// <summary>How many values <see cref="Grid"/> gives. A double, as a small step can make it any size.</summary>
    public double Count
    {
        get
        {
            if (!HasSpacing && (!kind.IsWhole || isLog))
                throw Place.Error($"The range of {key} needs points or step, unless the study draws from it with 'sample'.");

            // The slack keeps an end that rounding would leave just out of reach.
            return points ?? Math.Floor((Math.Abs(to - from) / (step ?? 1)) + 1e-9) + 1;
        }
    }

    public IEnumerable<Value> Grid()
    {
        var count = (int)Count;
        var stride = Math.CopySign(step ?? 1, to - from);
        var numbers = new double[count];
        for (var i = 0; i < count; i++)
        {
            var number = points is null ? from + (i * stride) : Interpolate(from, to, (double)i / Math.Max(1, count - 1));
            var scale = isLog ? number : Math.Max(Math.Abs(from), Math.Abs(number));
            numbers[i] = kind.IsWhole ? Math.Round(number, MidpointRounding.AwayFromZero) : RangePoints.Snap(number, scale);
        }

        numbers[0] = from;
        if (points is not null)
            numbers[^1] = to;

        return ToValues(numbers);
    }

    /// <summary>The values at shares of the way from one end to the other, each in [0, 1).</summary>
    public Value[] Sample(double[] shares)
    {
        // Whole numbers each get an equal share, the ends included. Twelve digits hide how platforms differ in exp and log.
        var (low, high) = (Math.Min(from, to), Math.Max(from, to));
        return ToValues([.. shares.Select(share => kind.IsWhole
            ? Math.Floor(Interpolate(low, high + 1, share))
            : Numbers.Round(Interpolate(low, high, share), 12))]);
    }

    private double Interpolate(double start, double end, double share) => isLog
        ? Math.Pow(10, double.Lerp(Math.Log10(start), Math.Log10(end), share))
        : start + ((end - start) * share);

    private Value[] ToValues(double[] unbounded)
    {
        var numbers = Array.ConvertAll(unbounded, number => Math.Clamp(number, Math.Min(from, to), Math.Max(from, to)) + 0.0);
        var digits = kind.IsWhole ? 17 : RangePoints.DigitsToTellApart(numbers);
        return Array.ConvertAll(numbers, number =>
        {
            var label = number == from ? first.Label : number == to ? last.Label : RangePoints.Label(number, digits, like: last.Label);
            return kind.At(number, label, Place);
        });
    }

    private string? Fault()
    {
        if (points is not null && step is not null)
            return "has both points and step. Keep one.";
        if (isLog && step is not null)
            return "is logarithmic, so it takes points, not step.";
        if (isLog && Math.Min(from, to) <= 0)
            return "is logarithmic, so both ends must be above 0.";
        if (points == 1 && from != to)
            return "needs at least 2 points to reach both ends.";

        return kind.IsWhole && Math.Max(Math.Abs(from), Math.Abs(to)) > 1e15 ? "has an end beyond 1e15. List such values one by one." : null;
    }
}
