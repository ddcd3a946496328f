using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The ε from <paramref name="Least"/> up to the next band's, which one factorisation at ε = <paramref name="Shift"/> serves.
/// Lanczos slows as the square root of the ratio between ε and the shift.
/// </summary>
internal sealed record Band(int Index, double Least, double Shift)
{
    /// <summary>Going below this costs a factorisation that needs refining.</summary>
    private const double Edge = PathTraits.Edge;

    /// <summary>
    /// One factorisation for all usual ε. It suits an operator with few small eigenvalues, or one that is costly to factorise.
    /// </summary>
    public static Band[] Wide { get; } = [new(0, Edge, 1e-4), new(1, 0, 1e-10)];

    /// <summary>One for each two decades, so that Lanczos takes some 30 steps in each whatever the spectrum.</summary>
    public static Band[] Narrow { get; } =
        [new(0, 1e-2, 1e-1), new(1, 1e-4, 1e-3), new(2, 1e-6, 1e-5), new(3, Edge, 1e-7), new(4, 0, 1e-10)];
}
