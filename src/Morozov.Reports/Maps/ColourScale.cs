using Morozov.Reports.Drawing;
using OxyPlot;

namespace Morozov.Reports.Maps;

/// <summary>Bands of equal width between round levels, each with its colour.</summary>
internal sealed class ColourScale
{
    private const int MostBands = 28;
    private const double BarWidth = 11;

    /// <summary>Blue to red through near-white, with lightness falling evenly to both ends.</summary>
    private static readonly OxyColor[] BlueToRed =
        [.. "#1b4b8f #4a8ec2 #a9cde3 #f7f7f7 #f5b99b #d4604c #8f1228".Split(' ').Select(OxyColor.Parse)];

    private readonly double _step;
    private readonly double _first;
    private readonly List<Tick> _ticks;

    /// <param name="shift">How far the levels lie from the multiples of the step, in steps.</param>
    private ColourScale(double low, double high, double shift, Func<int, OxyPalette> palette)
    {
        // A constant field, or one that is constant but for rounding, still needs a band.
        var least = Math.Max(Math.Abs(low), Math.Abs(high)) is > 0 and var size ? size * 1e-6 : 1;
        if (high - low < least)
            (low, high) = (low - (least / 2), high + (least / 2));

        _step = Ticks.Step(high - low, MostBands);
        _first = Math.Floor((low / _step) - shift + 1e-9) + shift;
        Colours = [.. palette((int)Math.Ceiling((high / _step) - _first - 1e-9)).Colors];
        _ticks = Ticks.Linear(Level(0), Level(Colours.Count), 7);
    }

    public IReadOnlyList<OxyColor> Colours { get; }

    /// <summary>The width of the colour bar with its labels.</summary>
    public double Width => BarWidth + 8 + _ticks.Max(tick => Typeface.Width(tick.Label, Style.TickSize));

    public static ColourScale Sequential(IEnumerable<double> values) => new(values.Min(), values.Max(), 0, OxyPalettes.Viridis);

    /// <summary>Symmetric, with a neutral band around zero, so that a tiny error shows no sign.</summary>
    public static ColourScale Diverging(IEnumerable<double> values)
    {
        var size = values.Max(Math.Abs);
        return new(-size, size, 0.5, count => OxyPalette.Interpolate(count, BlueToRed));
    }

    /// <summary>The lower end of a band.</summary>
    public double Level(int band) => (_first + band) * _step;

    public int Band(double value) => (int)Math.Clamp(Math.Floor((value / _step) - _first), 0, Colours.Count - 1);

    public OxyColor Of(double value) => Colours[Band(value)];

    public IEnumerable<Shape> Bar(double left, double top, double height)
    {
        double YOf(double value) => top + (height * (Level(Colours.Count) - value) / (Colours.Count * _step));

        for (var band = 0; band < Colours.Count; band++)
            yield return Fill.Of(new OxyRect(left, top, BarWidth, YOf(Level(band)) - top), Colours[band]);

        var right = left + BarWidth;
        yield return Stroke.Around([Fill.Corners(new OxyRect(left, top, BarWidth, height))], Style.Muted, 0.6);
        yield return new Stroke(
            [.. _ticks.Select(tick => new ScreenPoint[] { new(right, YOf(tick.Value)), new(right + 3, YOf(tick.Value)) })],
            Style.Muted, 0.6);
        foreach (var tick in _ticks)
            yield return new Label(tick.Label, new(right + 6, YOf(tick.Value) + 4), Style.TickSize, Style.Muted);
    }
}
