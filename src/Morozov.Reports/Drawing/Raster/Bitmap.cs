using OxyPlot;

namespace Morozov.Reports.Drawing.Raster;

/// <summary>
/// RGB pixels that fill polygons with exact area coverage. Skia would do the same, at the price of 175 MB of native packages
/// to restore and a native library for each platform in the tool.
/// </summary>
internal sealed class Bitmap
{
    public const int Channels = 3;

    /// <summary>For each pixel, the change of signed coverage from the pixel on its left. All zero between fills.</summary>
    private readonly float[] _steps;
    private readonly int _stride;

    public Bitmap(int width, int height)
    {
        (Width, Height, _stride) = (width, height, width + 2);
        Pixels = new byte[width * height * Channels];
        Array.Fill(Pixels, byte.MaxValue);
        _steps = new float[_stride * height];
    }

    public int Width { get; }

    public int Height { get; }

    public byte[] Pixels { get; }

    /// <summary>Fills where the loops wind around a pixel, in either direction.</summary>
    public void Fill(IEnumerable<ScreenPoint[]> loops, OxyColor colour)
    {
        var (left, top, right, bottom) = ((double)Width, (double)Height, 0.0, 0.0);
        foreach (var loop in loops)
        {
            for (var i = 0; i < loop.Length; i++)
            {
                var point = Inside(loop[i]);
                AddEdge(point, Inside(loop[(i + 1) % loop.Length]));
                (left, right) = (Math.Min(left, point.X), Math.Max(right, point.X));
                (top, bottom) = (Math.Min(top, point.Y), Math.Max(bottom, point.Y));
            }
        }

        for (var row = (int)top; row < bottom; row++)
            BlendRow(row, (int)left, (int)right + 1, colour);
    }

    private ScreenPoint Inside(ScreenPoint point) => new(Math.Clamp(point.X, 0, Width), Math.Clamp(point.Y, 0, Height));

    private void AddEdge(ScreenPoint from, ScreenPoint to)
    {
        if (from.Y == to.Y)
            return;

        var sign = from.Y < to.Y ? 1 : -1;
        var (upper, lower) = sign > 0 ? (from, to) : (to, from);
        double XAt(double y) => Math.Clamp(
            double.Lerp(upper.X, lower.X, (y - upper.Y) / (lower.Y - upper.Y)), Math.Min(from.X, to.X), Math.Max(from.X, to.X));

        for (var row = (int)upper.Y; row < lower.Y; row++)
        {
            var (start, end) = (Math.Max(row, upper.Y), Math.Min(row + 1, lower.Y));
            var (first, second) = (XAt(start), XAt(end));
            AddCrossing(row, Math.Min(first, second), Math.Max(first, second), sign * (end - start));
        }
    }

    /// <summary>Each piece of an edge within one pixel covers what lies to its right: part of that pixel, and all that follow.</summary>
    private void AddCrossing(int row, double left, double right, double height)
    {
        for (var column = (int)left; column <= (int)right; column++)
        {
            var (start, end) = (Math.Max(column, left), Math.Min(column + 1, right));
            var piece = right > left ? height * (end - start) / (right - left) : height;
            var uncovered = ((start + end) / 2) - column;
            _steps[(row * _stride) + column] += (float)(piece * (1 - uncovered));
            _steps[(row * _stride) + column + 1] += (float)(piece * uncovered);
        }
    }

    private void BlendRow(int row, int first, int last, OxyColor colour)
    {
        var steps = _steps.AsSpan(row * _stride, _stride);
        var coverage = 0f;
        for (var column = first; column < Math.Min(last, Width); column++)
        {
            coverage += steps[column];
            var share = (int)((Math.Min(1, Math.Abs(coverage)) * colour.A) + 0.5f);
            if (share == 0)
                continue;

            var pixel = Pixels.AsSpan(((row * Width) + column) * Channels, Channels);
            pixel[0] = Mix(pixel[0], colour.R, share);
            pixel[1] = Mix(pixel[1], colour.G, share);
            pixel[2] = Mix(pixel[2], colour.B, share);
        }

        steps[first..(last + 1)].Clear();
    }

    private static byte Mix(byte ground, byte paint, int share) => (byte)(((ground * (255 - share)) + (paint * share) + 127) / 255);
}
