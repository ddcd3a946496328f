using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Sums over the modes of A*A at each ε of a curve, for a panel of realisations. The weights are powers of the damping
/// s = ε/(μ + ε), which no realisation changes, so a sum is a matrix product. It is one thread's workspace.
/// </summary>
internal sealed class CurveSums
{
    /// <summary>An ε below this share of the largest μ damps nothing, and the square of a smaller damping might underflow.</summary>
    private const double LeastShare = 1e-60;

    private readonly double[] _values;
    private readonly PackedMatrix _squaredDampings;
    private readonly Panel _products;

    /// <param name="values">The eigenvalues μ.</param>
    /// <param name="curve">The ε.</param>
    public CurveSums(double[] values, double[] curve)
    {
        var least = LeastShare * Vectors.Extremes(values).Most;
        (_values, Epsilons) = (values, Array.ConvertAll(curve, epsilon => Math.Max(epsilon, least)));
        (_squaredDampings, _products) = (Table(isSquared: true), new Panel(curve.Length == 0 ? 0 : values.Length));
    }

    public double[] Epsilons { get; }

    private PackedMatrix Dampings => field ??= Table(isSquared: false);

    /// <summary>Σ s x y.</summary>
    public void Damped(Panel x, Panel y, Panel sums) => Sum(Dampings, x, y, sums);

    /// <summary>Σ s² x y.</summary>
    public void TwiceDamped(Panel x, Panel y, Panel sums) => Sum(_squaredDampings, x, y, sums);

    /// <summary>
    /// The squared error Σ ((c − εa)/(μ + ε))², where c is the coefficient of A*(g − Ae) and a that of the exact solution e.
    /// </summary>
    /// <param name="epsilon">One of <see cref="Epsilons"/>.</param>
    /// <param name="noise">Σ s²c².</param>
    /// <param name="cross">Σ s²ca.</param>
    /// <param name="bias">Σ s²a².</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Error(double epsilon, double noise, double cross, double bias) =>
        (((noise / epsilon) - (2 * cross)) / epsilon) + bias;

    private void Sum(PackedMatrix weights, Panel x, Panel y, Panel sums)
    {
        if (weights.Rows == 0)
            return;
        Vectors.Multiply(_products.Values, x.Values, y.Values);
        weights.Multiply(_products, sums);
    }

    private PackedMatrix Table(bool isSquared)
    {
        var table = new PackedMatrix(Epsilons.Length, _values.Length);
        for (var i = 0; i < Epsilons.Length; i++)
        {
            for (var j = 0; j < _values.Length; j++)
            {
                var damping = Epsilons[i] / (_values[j] + Epsilons[i]);
                table[i, j] = isSquared ? damping * damping : damping;
            }
        }

        return table;
    }
}
