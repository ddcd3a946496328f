using System.Numerics;
using System.Reflection;
using OxyPlot;
using SixLabors.Fonts;

namespace Morozov.Reports.Drawing;

/// <summary>Inter (SIL Open Font License 1.1), carried in this assembly so that figures need no font of the machine.</summary>
internal static class Typeface
{
    /// <summary>The height of a capital, as a share of the size.</summary>
    public const double CapHeight = 0.727;

    /// <summary>Inter has no such sign, so it is drawn as a T upside down.</summary>
    private const string Perpendicular = "⊥";

    /// <summary>Outlines are taken at this size and scaled, which keeps them clear of hinting.</summary>
    private const float Em = 1000;

    private static readonly Font Font = new FontCollection().Add(new MemoryStream(ReadFontFile())).CreateFont(Em);

    /// <summary>The library sets text from the top of its line. The foot of a capital shows where the baseline falls.</summary>
    private static readonly Lazy<float> Baseline = new(() => Render("T").SelectMany(loop => loop).Max(point => point.Y));

    public static double Width(string text, double size) => RichText.Runs(text).Sum(run => Advance(run.Text) * run.Scale * size);

    /// <summary>The loops of the glyphs, from the origin along the baseline.</summary>
    public static List<ScreenPoint[]> Outlines(string text, double size)
    {
        var loops = new List<ScreenPoint[]>();
        var left = 0.0;
        foreach (var run in RichText.Runs(text))
        {
            var scale = run.Scale * size;
            foreach (var (index, part) in run.Text.Split(Perpendicular).Index())
            {
                if (index > 0)
                    Place(Perpendicular);
                Place(part);
            }

            void Place(string part)
            {
                loops.AddRange(Trace(part).Select(loop =>
                    loop.Select(point => new ScreenPoint(left + (point.X * scale), (point.Y * scale) - (run.Rise * size))).ToArray()));
                left += Advance(part) * scale;
            }
        }

        return loops;
    }

    /// <summary>Summed glyph by glyph, since the library's own measure drops spaces at the end.</summary>
    private static double Advance(string text) => text.Replace(Perpendicular, "T").EnumerateRunes().Sum(rune =>
    {
        Font.TryGetGlyphs(new SixLabors.Fonts.Unicode.CodePoint(rune.Value), out var glyphs);
        return glyphs is [var glyph, ..] ? (double)glyph.GlyphMetrics.AdvanceWidth / Font.FontMetrics.UnitsPerEm : 0;
    });

    /// <summary>Outlines at size 1.</summary>
    private static IEnumerable<ScreenPoint[]> Trace(string text)
    {
        if (text == Perpendicular)
            return Trace("T").Select(loop => loop.Reverse().Select(point => new ScreenPoint(point.X, -CapHeight - point.Y)).ToArray());

        return Render(text).Select(loop => loop.Select(point => new ScreenPoint(point.X / Em, (point.Y - Baseline.Value) / Em)).ToArray());
    }

    private static List<List<Vector2>> Render(string text)
    {
        var tracer = new GlyphTracer();
        TextRenderer.RenderTextTo(tracer, text, new TextOptions(Font) { KerningMode = KerningMode.None });
        return tracer.Loops;
    }

    /// <summary>The package keeps its files in one resource: an index of paths, offsets and lengths, and then their bytes.</summary>
    private static byte[] ReadFontFile()
    {
        using var resources = Assembly.Load(Resources.ReadBytes("Inter.dll")).GetManifestResourceStream("!AvaloniaResources");
        using var reader = new BinaryReader(resources ?? throw new InvalidDataException("The font package has no resources."));
        var start = sizeof(int) + reader.ReadInt32();
        reader.BaseStream.Position += sizeof(int);
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var (path, offset, length) = (reader.ReadString(), reader.ReadInt32(), reader.ReadInt32());
            if (path != "/Assets/Inter-Regular.ttf")
                continue;

            reader.BaseStream.Position = start + offset;
            return reader.ReadBytes(length);
        }

        throw new InvalidDataException("The font package has no regular weight.");
    }
}
