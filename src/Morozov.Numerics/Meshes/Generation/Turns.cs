namespace Morozov.Numerics.Meshes.Generation;

/// <summary>
/// Trigonometry in whole turns, from arithmetic and square roots alone. The system's sine and arctangent differ in their
/// last bit between platforms, and one bit can change a mesh, and with it every noise draw.
/// </summary>
internal static class Turns
{
    private const int SeriesTerms = 12;

    /// <summary>The unit vector at an angle; exact at quarter turns.</summary>
    public static Point Direction(double turns)
    {
        var quarters = Math.Round(4 * turns);
        var radians = Math.Tau * (turns - (quarters / 4));
        double sine = 1, cosine = 1;
        for (var k = 2 * SeriesTerms; k > 0; k -= 2)
        {
            sine = 1 - (sine * radians * radians / (k * (k + 1)));
            cosine = 1 - (cosine * radians * radians / (k * (k - 1)));
        }

        var direction = new Point(cosine, sine * radians);
        for (var i = 0; i < ((int)quarters & 3); i++)
            direction = direction.Perpendicular;
        return direction;
    }

    /// <summary>The angle of a vector, from 0 to 1.</summary>
    public static double Angle(Point vector)
    {
        var quarters = 0;
        for (; quarters < 3 && !(vector.X > 0 && vector.Y >= 0); quarters++)
            vector = -1 * vector.Perpendicular;

        // Three halvings bring the tangent below 0.2, where the series is quick.
        for (var i = 0; i < 3; i++)
            vector = new Point(vector.X + vector.Length, vector.Y);
        var tangent = vector.Y / vector.X;
        double series = 0;
        for (var k = SeriesTerms; k >= 0; k--)
            series = (1.0 / ((2 * k) + 1)) - (tangent * tangent * series);
        return (quarters / 4.0) + (8 * tangent * series / Math.Tau);
    }
}
