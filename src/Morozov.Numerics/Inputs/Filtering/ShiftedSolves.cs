using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The misfit m when the prior's variance is t times a conditional's, for t from 1/10 to 10. With that conditional's S it is
/// m = (tI + (1 − t)S)⁻¹Sy. Lanczos's process on S, started at Sy, makes that a tridiagonal system of condition at most 10.
/// </summary>
internal sealed class ShiftedSolves
{
    /// <summary>Each halves the error, whatever the spectrum.</summary>
    private const int MostSteps = 18;

    private readonly List<double[]> _basis = [];
    private readonly List<double> _diagonal = [], _next = [];
    private readonly double _norm, _quadratic;
    private readonly int _length;

    public ShiftedSolves(Conditional conditional, double[] taps, CancellationToken cancellation)
    {
        var vector = conditional.Misfit(taps);
        (Conditional, _norm, _quadratic, _length) =
            (conditional, Math.Sqrt(Vectors.Dot(vector, vector)), conditional.Quadratic(taps), taps.Length);
        for (var norm = _norm; norm > (_basis.Count == 0 ? 0 : 1e-7) && _basis.Count < MostSteps; _next.Add(norm))
        {
            cancellation.ThrowIfCancellationRequested();
            Vectors.Scale(vector, 1 / norm, vector);
            _basis.Add(vector);
            vector = conditional.Misfit(vector);
            _diagonal.Add(Vectors.Dot(vector, _basis[^1]));
            foreach (var earlier in _basis)
                Vectors.AddScaled(vector, -Vectors.Dot(vector, earlier), earlier);
            norm = Math.Sqrt(Vectors.Dot(vector, vector));
        }
    }

    public Conditional Conditional { get; }

    public double[] Misfit(double ratio)
    {
        var (misfit, shares) = (new double[_length], Solve(ratio, First()));
        for (var j = 0; j < shares.Length; j++)
            Vectors.AddScaled(misfit, shares[j], _basis[j]);
        return misfit;
    }

    /// <summary>
    /// ‖m‖², its slope in log ε, ε‖x‖² and ε‖ε dx/dε‖². With Φ = S(tI + (1 − t)S)⁻¹, so that m = Φy, the last three are 2mᵀ(I − Φ)m,
    /// yᵀm − ‖m‖² and mᵀΦ(I − Φ)m.
    /// </summary>
    public (double Squared, double Slope, double Penalty, double Velocity) At(double ratio)
    {
        var misfit = Solve(ratio, First());
        var (filtered, squared) = (Solve(ratio, Times(misfit)), Vectors.Dot(misfit, misfit));
        var (overlap, minimum) = (Vectors.Dot(misfit, filtered), (_quadratic - ((1 - ratio) * _norm * misfit.FirstOrDefault())) / ratio);
        return (squared, 2 * (squared - overlap), Math.Max(0, minimum - squared), Math.Max(0, overlap - Vectors.Dot(filtered, filtered)));
    }

    private double[] First() => _basis.Count == 0 ? [] : [_norm, .. new double[_basis.Count - 1]];

    private double[] Times(double[] x)
    {
        var image = new double[x.Length];
        for (var j = 0; j < x.Length; j++)
            image[j] = (_diagonal[j] * x[j]) + (j > 0 ? _next[j - 1] * x[j - 1] : 0) + (j + 1 < x.Length ? _next[j] * x[j + 1] : 0);
        return image;
    }

    /// <summary>(tI + (1 − t)T)⁻¹x in place, by Thomas's elimination.</summary>
    private double[] Solve(double ratio, double[] x)
    {
        Span<double> pivots = stackalloc double[MostSteps];
        for (var j = 0; j < x.Length; j++)
        {
            var multiplier = j == 0 ? 0 : (1 - ratio) * _next[j - 1] / pivots[j - 1];
            pivots[j] = ratio + ((1 - ratio) * (_diagonal[j] - (j == 0 ? 0 : multiplier * _next[j - 1])));
            x[j] -= j == 0 ? 0 : multiplier * x[j - 1];
        }

        for (var j = x.Length - 1; j >= 0; j--)
            x[j] = (x[j] - (j + 1 < x.Length ? (1 - ratio) * _next[j] * x[j + 1] : 0)) / pivots[j];
        return x;
    }
}
