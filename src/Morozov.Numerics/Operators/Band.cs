namespace Morozov.Numerics.Operators;

/// <summary>
/// A range of ε that one factorisation serves. Lanczos slows as the square root of the ratio between ε and the shift, so the
/// rare solve that needs a very small ε gets a second factorisation.
/// </summary>
internal sealed class Band
{
    /// <summary>The least ε of <see cref="Usual"/>.</summary>
    public const double Edge = 1e-8;

    private Band(double shift) => Shift = shift;

    public static Band Usual { get; } = new(1e-4);

    public static Band Deep { get; } = new(1e-10);

    public double Shift { get; }

    public static Band Of(double epsilon) => epsilon >= Edge ? Usual : Deep;
}
