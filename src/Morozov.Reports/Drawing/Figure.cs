using System.Text;

namespace Morozov.Reports.Drawing;

public enum ImageFormat { Svg, Png, Pdf }

/// <summary>A finished drawing on a white ground.</summary>
public sealed class Figure
{
    /// <summary>Pixels of a PNG for each unit, which gives 300 dots an inch at the width of a page.</summary>
    private const double PngScale = 2.5;

    internal Figure(string description, double width, double height, IReadOnlyList<Shape> shapes) =>
        (Description, Width, Height, Shapes) = (description, Math.Ceiling(width), Math.Ceiling(height), shapes);

    /// <summary>What it shows, to follow the study in a file's name: probes-frame-hot.</summary>
    public string FileSuffix { get; private init; } = "plot";

    /// <summary>What a reader who cannot see the figure is told.</summary>
    internal string Description { get; }

    internal double Width { get; }

    internal double Height { get; }

    internal IReadOnlyList<Shape> Shapes { get; }

    /// <summary>The content of an image file.</summary>
    public byte[] Encode(ImageFormat format) => format switch
    {
        ImageFormat.Png => Painter.Png(this, PngScale),
        ImageFormat.Pdf => Painter.Pdf(this),
        _ => Encoding.UTF8.GetBytes(SvgWriter.Write(this)),
    };

    internal Figure Named(string suffix) => new(Description, Width, Height, Shapes) { FileSuffix = suffix };
}
