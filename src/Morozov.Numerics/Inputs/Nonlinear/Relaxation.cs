using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The share of each step to take, by Aitken's rule in the form of Irons and Tuck: with r the last two steps, and ω the share that was
/// taken of the first, it is −ω r₀·(r₁ − r₀)/‖r₁ − r₀‖². It is 1 while the iteration converges fast, and less once it swings.
/// </summary>
internal sealed class Relaxation
{
    private const double Least = 0.1;

    private double[]? _last;

    /// <summary>The share of the last step that was really taken.</summary>
    public double Taken { get; set; } = 1;

    /// <param name="step">With all its entries on one scale.</param>
    public double Share(double[] step)
    {
        var (last, difference) = (_last, _last is null ? step : Vectors.Mix(1, step, -1, _last));
        _last = step;
        var share = last is null ? 1 : -Taken * Vectors.Dot(last, difference) / Vectors.Dot(difference, difference);
        return share is > 0 and < 0.8 ? Math.Max(share, Least) : 1;
    }
}
