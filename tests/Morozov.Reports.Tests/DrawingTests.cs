using System.Xml.Linq;
using BigGustave;
using Morozov.Reports.Drawing;
using OxyPlot;
using UglyToad.PdfPig;
using ImageFormat = Morozov.Reports.Drawing.ImageFormat;
using SvgWriter = Morozov.Reports.Drawing.SvgWriter;

namespace Morozov.Reports.Tests;

public class DrawingTests
{
    [Fact]
    public void A_loop_that_runs_the_other_way_is_a_hole()
    {
        var frame = new Fill(
            [Fill.Corners(new OxyRect(-5, 0, 30, 25)), [.. Fill.Corners(new OxyRect(5, 5, 10, 10)).Reverse()]], OxyColors.Black);

        Assert.Equal(300, new Pixels(20, 20, frame).Ink, tolerance: 1e-9);
    }

    [Theory]
    [InlineData(null, 160)]
    [InlineData(new double[] { 6, 4 }, 96)]
    public void A_stroke_covers_its_length_times_its_width(double[]? dashes, double area)
    {
        var line = new Stroke([[new(10, 10), new(50, 10), new(90, 10)]], OxyColors.Black, 2, dashes);

        Assert.Equal(area, new Pixels(100, 20, line).Ink, tolerance: 0.5);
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
    public void Another_reader_finds_the_labels_and_the_vectors_of_the_pdf()
    {
        const string Title = @"(ε) \ endobj 5%";
        Shape[] shapes = [Fill.Of(new OxyRect(40, 0, 80, 20), OxyColors.Red), new Label(Title, new(8, 60), 12, OxyColors.Black)];

        using var pdf = PdfDocument.Open(new Figure(Title, 400, 100, shapes).Encode(ImageFormat.Pdf));

        var page = pdf.GetPages().Single();
        var box = page.Paths[^1].GetBoundingRectangle()!.Value;
        Assert.Equal((300, 75, Title, Title), (page.Width, page.Height, page.Text, pdf.Information.Title));
        Assert.Equal([30, 90, 60, 75], [box.Left, box.Right, box.Bottom, box.Top], (double a, double b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal(30, page.Letters[0].StartBaseLine.Y, tolerance: 1e-3);
        Assert.Contains("Inter", page.Letters[0].FontName);
        Assert.Empty(page.GetImages());
    }

    [Fact]
    public void The_typeface_has_every_sign_that_figures_use()
    {
        var missing = Set("\u4e00").Cover;

        Assert.All("εδτωασΓ‖⊥∫×−±¹²⁺…°", sign => Assert.NotEqual(missing, Set($"{sign}").Cover));
    }

    [Theory]
    [InlineData("T", 29)]
    [InlineData("⊥", 99)]
    public void Capitals_stand_on_the_baseline(string text, int rowOfBar)
    {
        var rows = Set(text).Cover.Select(row => row.Sum()).ToList();

        Assert.Equal((27, 99), (rows.FindIndex(ink => ink > 1), rows.FindLastIndex(ink => ink > 1)));
        Assert.InRange(rows[rowOfBar], 30, 70);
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

    private static Pixels Set(string text) => new(120, 130, new Label(text, new(10, 100), 100, OxyColors.Black));

    private static string Labels(List<Tick> ticks) =>
        string.Join(
            ' ', ticks.Select(tick => string.Concat(RichText.Runs(tick.Label).Select(run => run.Rise > 0 ? $"^{run.Text}" : run.Text))));
}
