namespace Morozov.Numerics.Inputs;

/// <summary>A number of the part that the readings are to tell, with no prior to speak of.</summary>
/// <param name="Name">How results and messages speak of it.</param>
/// <param name="Start">Where the search starts.</param>
public sealed record FreeNumber(string Name, double Start)
{
    /// <summary>Whether it stays above 0, as a conductivity does. It is then sought by its logarithm.</summary>
    public bool IsPositive { get; init; } = true;

    /// <summary>Its value in a twin experiment; the start if omitted.</summary>
    public double? Truth { get; init; }

    /// <summary>
    /// The deviation of its coordinate's prior: a factor of ten, or far beyond any likely value. It only keeps a number that the readings
    /// cannot tell near its start, with a wide band.
    /// </summary>
    internal double Reach => IsPositive ? Math.Log(10) : 1e4;

    private double Scale => Start == 0 ? 1 : Math.Abs(Start);

    /// <summary>Its value at a coordinate, which is 0 at the start and a pure number.</summary>
    internal double At(double coordinate) => IsPositive ? Start * Math.Exp(coordinate) : Start + (Scale * coordinate);

    /// <summary>The deviation of its value, such that two of them reach as far up as two of its coordinate's.</summary>
    internal double Deviation(double coordinate, double deviation) => Math.Abs(At(coordinate + (2 * deviation)) - At(coordinate)) / 2;
}
