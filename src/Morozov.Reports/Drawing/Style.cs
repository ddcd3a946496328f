using OxyPlot;

namespace Morozov.Reports.Drawing;

/// <summary>The sizes and colours that all figures share.</summary>
internal static class Style
{
    public const double TitleSize = 15;
    public const double TextSize = 13;
    public const double TickSize = 12;
    public const double Margin = 14;

    public static readonly OxyColor Ink = OxyColor.Parse("#1f2328");
    public static readonly OxyColor Muted = OxyColor.Parse("#59636e");
    public static readonly OxyColor GridLine = OxyColor.Parse("#e6e9ed");

    // Led by Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
    private static readonly OxyColor[] Categories =
    [
        .. "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #5d3a9b #8c564b #7f7f7f #a6a600".Split(' ').Select(OxyColor.Parse),
    ];

    public static int CategoryCount => Categories.Length;

    public static OxyColor Category(int index) => Categories[index % Categories.Length];

    /// <summary>An opaque tint, of the given share of the colour.</summary>
    public static OxyColor Tint(OxyColor colour, double share) => OxyColor.Interpolate(OxyColors.White, colour, share);
}
