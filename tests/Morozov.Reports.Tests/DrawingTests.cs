using System.Xml.Linq;
using BigGustave;
using CsCheck;
using Morozov.Reports.Drawing;
using Morozov.Reports.Drawing.Raster;
using OxyPlot;
using ImageFormat = Morozov.Reports.Drawing.ImageFormat;
using SvgWriter = Morozov.Reports.Drawing.SvgWriter;

namespace Morozov.Reports.Tests;

public class DrawingTests
{
    [Fact]
    public void A_filled_triangle_covers_its_area() =>
        Gen.Select(Gen.Double[0, 40], Gen.Double[0, 30], (x, y) => new ScreenPoint(x, y)).Array[3].Sample(
            corners =>
            {
                var bitmap = new Bitmap(40, 30);

                bitmap.Fill([corners], OxyColors.Black);

                // Each pixel on an edge is rounded to 1/255.
                Assert.Equal(Math.Abs(Geometry.Area(corners.Select(corner => (corner.X, corner.Y)))), Ink(bitmap), tolerance: 140 / 510.0);
            },
            seed: "0000000Reprt");

    [Fact]
    public void A_loop_that_runs_the_other_way_is_a_hole()
    {
        var bitmap = new Bitmap(20, 20);

        bitmap.Fill([Fill.Corners(new OxyRect(-5, 0, 30, 25)), [.. Fill.Corners(new OxyRect(5, 5, 10, 10)).Reverse()]], OxyColors.Black);

        Assert.Equal(300, Ink(bitmap), tolerance: 1e-9);
    }

    [Theory]
    [InlineData(null, 160)]
    [InlineData(new double[] { 6, 4 }, 96)]
    public void A_stroke_covers_its_length_times_its_width(double[]? dashes, double area)
    {
        var line = new Stroke([[new(10, 10), new(34, 42), new(58, 74)]], OxyColors.Black, 2, dashes);

        Assert.Equal(area, Ink(Painter.Paint(new Figure("", 80, 80, [line]), 1)), tolerance: 0.5);
    }

    [Fact]
    public void Another_decoder_reads_the_png()
    {
        var figure = new Figure("", 40, 20, [Fill.Of(new OxyRect(0, 0, 20, 20), OxyColor.FromRgb(10, 120, 230))]);

        var png = Png.Open(figure.Encode(ImageFormat.Png));

        Assert.Equal((100, 50), (png.Width, png.Height));
        Assert.Equal(new Pixel(10, 120, 230), png.GetPixel(49, 49));
        Assert.Equal(new Pixel(255, 255, 255), png.GetPixel(50, 0));
    }

    [Fact]
    public void The_typeface_has_every_sign_that_figures_use()
    {
        var missing = Typeface.Outlines("\u4e00", 10).SelectMany(loop => loop).ToList();

        Assert.All("εδτωαΓ‖⊥∫×−±¹²…", sign => Assert.NotEqual(missing, [.. Typeface.Outlines($"{sign}", 10).SelectMany(loop => loop)]));
    }

    [Theory]
    [InlineData("H")]
    [InlineData("⊥")]
    public void Capitals_stand_on_the_baseline(string text)
    {
        var heights = Typeface.Outlines(text, 100).SelectMany(loop => loop).Select(point => -point.Y).ToList();

        Assert.Equal(0, heights.Min(), tolerance: 0.1);
        Assert.Equal(100 * Typeface.CapHeight, heights.Max(), tolerance: 0.1);
    }

    [Fact]
    public void Text_stays_text_in_svg()
    {
        const string Title = "</text><script>\"&\u0001\u0002";
        var figure = Sheet.Titled([RichText.Plain(Title)], replacement: null);

        var svg = XDocument.Parse(SvgWriter.Write(figure));

        Assert.Equal(["svg", "title", "rect", "text"], svg.Descendants().Select(element => element.Name.LocalName));
        Assert.Equal("</text><script>\"&\\u0001\\u0002", svg.Descendants().Last().Value);
    }

    [Theory]
    [InlineData(-0.21, 0.61, "−0.2 0 0.2 0.4 0.6")]
    [InlineData(0, 5e-7, "0 10^−7 2×10^−7 3×10^−7 4×10^−7 5×10^−7")]
    [InlineData(1000.01, 1000.05, "1000.01 1000.02 1000.03 1000.04 1000.05")]
    public void Linear_ticks_are_round(double low, double high, string labels) => Assert.Equal(labels, Labels(Ticks.Linear(low, high, 5)));

    [Theory]
    [InlineData(1e-8, 1e2, "10^−8 10^−6 10^−4 10^−2 10^0 10^2")]
    [InlineData(0.013, 0.3, "0.02 0.05 0.1 0.2")]
    [InlineData(0.39, 0.61, "0.40 0.45 0.50 0.55 0.60")]
    public void Logarithmic_ticks_are_powers_of_ten_where_there_are_enough(double low, double high, string labels) =>
        Assert.Equal(labels, Labels(Ticks.Logarithmic(low, high, 6)));

    private static double Ink(Bitmap bitmap) => bitmap.Pixels.Sum(value => 255 - value) / 255.0 / Bitmap.Channels;

    private static string Labels(List<Tick> ticks) =>
        string.Join(
            ' ', ticks.Select(tick => string.Concat(RichText.Runs(tick.Label).Select(run => run.Rise > 0 ? $"^{run.Text}" : run.Text))));
}
