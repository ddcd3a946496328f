using BigGustave;
using Morozov.Reports.Drawing;
using OxyPlot;

namespace Morozov.Reports.Tests;

/// <summary>Shapes as a PNG of one pixel for each unit, read back by another decoder.</summary>
internal sealed class Pixels(double width, double height, params Shape[] shapes)
{
    private readonly Png _png = Png.Open(Painter.Png(new Figure("", width, height, shapes), scale: 1));

    /// <summary>How much of each pixel black covers, row by row.</summary>
    public double[][] Cover =>
    [
        .. Enumerable.Range(0, _png.Height).Select(y => Enumerable.Range(0, _png.Width).Select(x => 1 - (At(x, y).R / 255.0)).ToArray()),
    ];

    public double Ink => Cover.Sum(row => row.Sum());

    public OxyColor At(double x, double y)
    {
        var pixel = _png.GetPixel((int)x, (int)y);
        return OxyColor.FromRgb(pixel.R, pixel.G, pixel.B);
    }
}
