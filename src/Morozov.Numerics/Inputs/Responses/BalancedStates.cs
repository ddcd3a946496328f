using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// Coordinates for ζ⁺ = Eζ + … in which each state is as easily excited as it is seen, by Moore's balancing. They are in the order of
/// Hankel's singular values, so the model of any number of leading states is nearly the best of its size, and stable.
/// </summary>
/// <param name="Weights">Hankel's singular values.</param>
/// <param name="Left">Takes ζ to the new coordinates.</param>
/// <param name="Right">Takes them back.</param>
internal sealed record BalancedStates(double[] Weights, DenseMatrix Left, DenseMatrix Right)
{
    /// <summary>The eigenvalues of a Gramian below this share of the largest are rounding error.</summary>
    private const double Floor = 1e-15;

    /// <summary>
    /// W = Σ (λE)ʲ sources (λE)ʲᵀ by Smith's doubling, where λ discounts what lies beyond the record, and any growth within it.
    /// </summary>
    public static DenseMatrix Gramian(DenseMatrix transition, DenseMatrix sources, int steps, CancellationToken cancellation)
    {
        var (doublings, power) = (int.Log2(steps) + 1, transition);
        for (var k = 0; k < doublings; k++)
            power = power.Times(power);
        var growth = Math.Max(1, power.ToArray().Select(Math.Abs).DefaultIfEmpty().Max());
        var gramian = sources.Scaled(1);
        power = transition.Scaled(Math.Exp(-(1 + Math.Log(growth)) / (1 << doublings)));
        for (var k = 0; k < doublings + 4; k++, power = power.Times(power))
        {
            cancellation.ThrowIfCancellationRequested();
            gramian.AddProduct(power.Times(gramian), power.Transpose());
        }

        return gramian;
    }

    /// <summary>With excited = LLᵀ and Lᵀ seen L = UΣ²Uᵀ, Right = LUΣ^(−1/2) and Left = Σ⁻¹ Rightᵀ seen.</summary>
    public static BalancedStates Of(DenseMatrix excited, DenseMatrix seen, double leastShare, CancellationToken cancellation)
    {
        var (variances, directions) = excited.Leading(Floor, cancellation);
        var factor = directions.Scaled(row => Math.Sqrt(variances[row]));
        var (squares, vectors) = factor.Times(seen).Times(factor.Transpose()).Leading(leastShare * leastShare, cancellation);
        var weights = Array.ConvertAll(squares, Math.Sqrt);
        var states = vectors.Times(factor).Scaled(row => 1 / Math.Sqrt(weights[row]));
        return new BalancedStates(weights, states.Times(seen).Scaled(row => 1 / weights[row]), states.Transpose());
    }
}
