using MathNet.Numerics.RootFinding;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The solutions for every ε, with the sizes in their found proportions. The prior is scaled to a mean variance of 1 at the readings, so
/// that ε is σ² over its variance, and E is their root mean square misfit. One filter serves two decades of ε.
/// </summary>
internal sealed class InputPath : ITikhonovPath
{
    private const double Least = 1e-12;

    /// <summary>1 − Hᵢᵢ is found at so many ε in each decade, and interpolated in logarithms.</summary>
    private const int ComplementsPerDecade = 3;

    private readonly SizeFit _fit;
    private readonly CancellationToken _cancellation;
    private readonly Dictionary<int, ShiftedSolves?> _bands = [];
    private readonly Dictionary<int, double[]?> _logComplements = [];

    /// <summary>The sizes at ε = 1.</summary>
    private readonly Sizes _unit;

    public InputPath(SizeFit fit, CancellationToken cancellation)
    {
        var (design, sizes) = (fit.Design, fit.Best.Sizes);
        (_fit, _cancellation, _unit) = (fit, cancellation, sizes);
        double? best = null;
        if (sizes.Largest > 0 && sizes.Scaled(1 / sizes.Largest) is var shape
            && design.PriorVariance(shape, cancellation) is > 0 and var variance)
            (_unit, best) = (shape.Scaled(1 / Math.Sqrt(variance)), 1 / (variance * sizes.Largest * sizes.Largest));
        var least = Math.Max(Least, Math.Pow(_unit.Largest / Sizes.MostAmplitude, 2));
        Traits = new PathTraits(design.Taps.Count)
        {
            Smallest = least,
            OptimumFloor = (Math.Max(PathTraits.Edge, least), least),
            CurveEnd = least,
            Evidence = best,
        };
    }

    public PathTraits Traits { get; }

    /// <summary>The squared error of the solution at some sizes, for the rule that asks; null if nobody will.</summary>
    public Func<Conditional, Estimate, double>? Error { get; init; }

    public double Ceiling =>
        Math.Sqrt(
            Mean(_fit.Design.At(SizesAt(double.PositiveInfinity), _cancellation)!.Quadratic(_fit.Readout.Values) + _fit.Readout.Rest));

    public Sizes SizesAt(double epsilon) => _unit.Scaled(1 / Math.Sqrt(epsilon));

    /// <summary>Makes the filters of some ε side by side.</summary>
    public void Prepare(IEnumerable<double> epsilons)
    {
        int[] fresh = [.. epsilons.Where(epsilon => epsilon >= Traits.CurveEnd).Select(BandOf).Distinct().Except(_bands.Keys).Order()];
        var solves = new ShiftedSolves?[fresh.Length];
        SharedLoop.For(fresh.Length, i => solves[i] = _fit.Design.At(SizesAt(Math.Pow(100, fresh[i])), _cancellation) is { } conditional
            ? new ShiftedSolves(conditional, _fit.Readout.Values, _cancellation)
            : null);
        foreach (var (band, one) in fresh.Zip(solves))
            _bands[band] = one;
    }

    /// <summary>The ε at which E meets a target, if that lies within a curve, whose filters are there already.</summary>
    public double? Within(IReadOnlyList<double> curve, double target)
    {
        var (low, high) = (Math.Log(Math.Max(curve.Min(), 1.01 * Traits.CurveEnd)), Math.Log(curve.Max()));
        double Excess(double logEpsilon) => Math.Log(Discrepancy(Math.Exp(logEpsilon)) / target);
        return low < high && Excess(low) < 0 && Excess(high) > 0 && Brent.TryFindRoot(Excess, low, high, 1e-7, 100, out var root)
            ? Math.Exp(root)
            : null;
    }

    /// <summary>E, or NaN at an ε so small that rounding would decide it.</summary>
    public double Discrepancy(double epsilon) => Math.Sqrt(ResidualAt(epsilon).Squared);

    public Residual ResidualAt(double epsilon) => At(epsilon) is var (solves, ratio) && solves?.At(ratio) is { } point
        ? new Residual(Mean(point.Squared + _fit.Readout.Rest), Mean(point.Slope))
        : new Residual(double.NaN, double.NaN);

    public PathNorms NormsAt(double epsilon)
    {
        if (At(epsilon) is not ({ } solves, var ratio))
            return new PathNorms(double.NaN, double.NaN, double.NaN);
        var point = solves.At(ratio);

        // (I + tK)m + Xc = y is the band's own problem for the data y + (t − 1)m, whose misfit is tm.
        var error = Error?.Invoke(
            solves.Conditional, solves.Conditional.Estimate(Vectors.Mix(1, _fit.Readout.Values, ratio - 1, solves.Misfit(ratio))));
        return new PathNorms(Mean(point.Penalty) / epsilon, Mean(point.Velocity) / epsilon, error ?? double.NaN);
    }

    public void MisfitAt(double epsilon, Span<double> misfit)
    {
        var (solves, ratio) = At(epsilon);
        if (solves is null)
            misfit.Fill(double.NaN);
        else
            Vectors.Scale(misfit, -1, solves.Misfit(ratio));
    }

    /// <summary>By Lagrange's cubic through the four nearest.</summary>
    public double[]? ComplementsAt(double epsilon)
    {
        var position = ComplementsPerDecade * Math.Log10(epsilon);
        var (first, sum) = ((int)Math.Floor(position) - 1, new double[Traits.ReadingCount]);
        for (var node = first; node < first + 4; node++)
        {
            if (!_logComplements.TryGetValue(node, out var logs))
            {
                var complements =
                    _fit.Design.At(SizesAt(Math.Pow(10, (double)node / ComplementsPerDecade)), _cancellation)?.Complements(_cancellation);
                _logComplements[node] = logs = complements?.Min() > 0 ? Array.ConvertAll(complements, Math.Log) : null;
            }

            if (logs is null)
                return null;
            Vectors.AddScaled(sum, Enumerable.Range(first, 4).Where(other => other != node)
                .Aggregate(1.0, (weight, other) => weight * (position - other) / (node - other)), logs);
        }

        return Array.ConvertAll(sum, Math.Exp);
    }

    private static int BandOf(double epsilon) => (int)Math.Round(Math.Log10(epsilon) / 2);

    private double Mean(double sum) => sum / _fit.Design.Count;

    /// <summary>The band's solves, and how many times its prior variance that at ε is.</summary>
    private (ShiftedSolves? Solves, double Ratio) At(double epsilon)
    {
        var band = BandOf(epsilon);
        if (!_bands.ContainsKey(band))
            Prepare([epsilon]);
        return (epsilon < (1 - 1e-9) * Traits.CurveEnd ? null : _bands.GetValueOrDefault(band), Math.Pow(100, band) / epsilon);
    }
}
