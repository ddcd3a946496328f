using System.Runtime.InteropServices;
using Morozov.Numerics;
using SkiaSharp;

namespace Morozov.Reports.Drawing;

/// <summary>Inter (SIL Open Font License 1.1), carried in this assembly so that figures need no font of the machine.</summary>
internal static class Typeface
{
    /// <summary>The height of a capital, as a share of the size.</summary>
    public const double CapHeight = 0.727;

    /// <summary>Inter has no such sign, so it is drawn as a T upside down.</summary>
    private const string Perpendicular = "⊥";

    /// <summary>Every figure measures text before anything else, so this is where Skia's native library is first loaded.</summary>
    private static readonly Lazy<SKTypeface> Inter = new(Load);

    public static double Width(string text, double size) => RichText.Runs(text).Sum(run =>
    {
        using var font = At(run.Scale * size);
        return font.MeasureText(run.Text.Replace(Perpendicular, "T"));
    });

    /// <summary>Sets a label from the origin, along the baseline.</summary>
    public static void Draw(SKCanvas canvas, string text, double size, SKPaint paint)
    {
        var left = 0f;
        foreach (var run in RichText.Runs(text))
        {
            using var font = At(run.Scale * size);
            foreach (var (index, part) in run.Text.Split(Perpendicular).Index())
            {
                if (index > 0)
                {
                    using var upright = new SKAutoCanvasRestore(canvas);
                    canvas.Scale(1, -1, 0, (float)(-(run.Rise * size) - (CapHeight * font.Size / 2)));
                    Set("T");
                }

                Set(part);
            }

            void Set(string part)
            {
                canvas.DrawText(part, left, (float)(-run.Rise * size), SKTextAlign.Left, font, paint);
                left += font.MeasureText(part);
            }
        }
    }

    /// <summary>Unhinted, so that a text has one width at every scale and in every format.</summary>
    private static SKFont At(double size) =>
        new(Inter.Value, (float)size) { Hinting = SKFontHinting.None, LinearMetrics = true, Subpixel = true, BaselineSnap = false };

    private static SKTypeface Load()
    {
        try
        {
            using var file = SKData.CreateCopy(Resources.ReadBytes("Inter_400Regular.ttf"));
            return SKTypeface.FromData(file) ?? throw new InvalidDataException("Skia cannot read the embedded typeface.");
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw new InputException(
                $"Figures need Skia, which does not load on this machine ({RuntimeInformation.RuntimeIdentifier}). "
                + "Draw them on Linux, macOS or Windows, on x64 or Arm64.");
        }
    }
}
