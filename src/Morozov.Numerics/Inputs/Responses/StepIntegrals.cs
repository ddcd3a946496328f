using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The exact solution of z′ = −Λz + b + tb′ after a time h: z(h) = z + Change z + Step b + Ramp b′. The same holds for rows of
/// outputs Cz(h), whose matrices are C times these.
/// </summary>
/// <param name="Change">exp(−Λh) − I, which keeps the digits of slow modes.</param>
/// <param name="Step">∫ exp(−Λs) ds over (0, h).</param>
/// <param name="Ramp">∫ exp(−Λs)(h − s) ds.</param>
/// <param name="Length">h.</param>
internal sealed record StepIntegrals(DenseMatrix Change, DenseMatrix Step, DenseMatrix Ramp, double Length)
{
    /// <summary>With ‖Λh‖ at most this, so many terms of Taylor's series reach rounding error.</summary>
    private const double SmallNorm = 0.125;
    private const int Terms = 9;

    /// <summary>By scaling and squaring, so that Λ need not be symmetric.</summary>
    public static StepIntegrals Of(DenseMatrix decay, double length, CancellationToken cancellation)
    {
        var norm = Indices.All(decay.Rows).Select(row => decay[row].ToArray().Sum(Math.Abs)).DefaultIfEmpty().Max() * length;
        var halvings = (int)Math.Max(0, Math.Ceiling(Math.Log2(Math.Max(norm, SmallNorm) / SmallNorm)));
        var (h, identity) = (Math.ScaleB(length, -halvings), DenseAlgebra.Identity(decay.Rows));
        var series = identity;
        for (var k = Terms + 1; k > 2; k--)
            series = decay.Times(series).Scaled(-h / k).Add(identity);
        var ramp = series.Scaled(h * h / 2);
        var step = identity.Scaled(h).Add(decay.Times(ramp), -1);
        var integrals = new StepIntegrals(decay.Times(step).Scaled(-1), step, ramp, h);
        for (var k = 0; k < halvings; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            integrals = integrals.Then(integrals, identity);
        }

        return integrals;
    }

    /// <summary>For no time at all.</summary>
    public static StepIntegrals None(int rows, int size) => new(new(rows, size), new(rows, size), new(rows, size), 0);

    /// <summary>Over this time and then another.</summary>
    /// <param name="next">Square.</param>
    /// <param name="rows">C, or the identity.</param>
    public StepIntegrals Then(StepIntegrals next, DenseMatrix rows)
    {
        var decayed = Change.Scaled(1).Add(rows);
        return new StepIntegrals(
            decayed.Times(next.Change).Add(Change),
            decayed.Times(next.Step).Add(Step),
            decayed.Times(next.Ramp).Add(Ramp).Add(Step, next.Length),
            Length + next.Length);
    }

    /// <summary>What one row gains.</summary>
    public double Gain(int row, double[] z, double[] b, double[] slope) =>
        Vectors.Dot(Change[row], z) + Vectors.Dot(Step[row], b) + Vectors.Dot(Ramp[row], slope);
}
