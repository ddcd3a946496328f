using Morozov.Reports.Drawing;
using OxyPlot;

namespace Morozov.Reports.Charts;

/// <summary>An axis along which places run from 0 to 1.</summary>
/// <param name="Cells">The values that stand side by side on it; 0 if it is continuous.</param>
internal sealed record PlaceScale(string Title, IReadOnlyList<Tick> Ticks, int Cells)
{
    /// <summary>Every tick, or every second or third, so that their labels have the room that they need.</summary>
    public IEnumerable<Tick> Spaced(double length, double room)
    {
        var stride = (int)Math.Ceiling(room * Ticks.Count / length);
        return Ticks.Where((_, index) => index % Math.Max(1, stride) == 0);
    }

    public double WidestLabel => Ticks.Select(tick => Typeface.Width(tick.Label, Style.TickSize)).DefaultIfEmpty(0).Max();
}

/// <summary>Takes numbers to places from 0 to 1 and to colours, by their logarithm if they span a wide ratio.</summary>
internal sealed record ValueScale(string Title, double Low, double High, bool IsLog)
{
    private const double LogRatio = 20;

    private static readonly OxyPalette Palette = OxyPalettes.Viridis(256);

    /// <summary>Round values, at their places.</summary>
    public List<Tick> Ticks => (IsLog ? Drawing.Ticks.Logarithmic(Low, High, 7) : Drawing.Ticks.Linear(Low, High, 7))
        .ConvertAll(tick => tick with { Value = PlaceOf(tick.Value) });

    public static ValueScale Of(string title, IReadOnlyList<double> values)
    {
        var (low, high) = (values.Min(), values.Max());
        var room = high - low > 1e-9 * Math.Abs(high) ? 0 : high == 0 ? 1 : Math.Abs(high) / 10;
        return new(title, low - room, high + room, low > 0 && high >= LogRatio * low);
    }

    public static OxyColor ColourAt(double place) => Palette.Colors[(int)Math.Round(Math.Clamp(place, 0, 1) * (Palette.Colors.Count - 1))];

    public double PlaceOf(double value) => IsLog ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);

    /// <summary>The colours in a box, with the labels and the title to its right.</summary>
    public IEnumerable<Shape> Bar(OxyRect box)
    {
        const int Bands = 48;
        for (var band = 0; band < Bands; band++)
        {
            var height = box.Height * (Bands - band) / Bands;
            yield return Fill.Of(new OxyRect(box.Left, box.Top, box.Width, height), ColourAt((band + 0.5) / Bands));
        }

        foreach (var tick in Ticks)
            yield return new Label(tick.Label, new(box.Right + 6, box.Bottom - (tick.Value * box.Height) + 4), Style.TickSize, Style.Muted);
        var middle = new ScreenPoint(box.Right + LabelsWidth - 4, box.Center.Y);
        yield return new Label(Title, middle, Style.TextSize, Style.Ink, HorizontalAlignment.Center, -90);
    }

    /// <summary>What <see cref="Bar"/> needs beside its box.</summary>
    public double LabelsWidth => new PlaceScale(Title, Ticks, 0).WidestLabel + 34;
}
