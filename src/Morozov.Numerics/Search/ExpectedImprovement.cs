using MathNet.Numerics.Distributions;

namespace Morozov.Numerics.Search;

/// <summary>
/// How far below the least value so far a point is expected to lie: σ(φ(z) + zΦ(z)), for z = (least − μ)/σ. It is given as its
/// logarithm, since most of the cube would have 0 otherwise.
/// </summary>
internal sealed class ExpectedImprovement
{
    /// <summary>The sizes are found from at most so many evaluations, since that takes the cube of their number.</summary>
    private const int MostFitted = 150;

    /// <summary>Below this z, φ would soon underflow.</summary>
    private const double Hopeless = -30;

    private readonly GaussianProcess _process;
    private double _least;

    /// <param name="known">With at least two different values.</param>
    public ExpectedImprovement(IReadOnlyList<Evaluation> known)
    {
        var (warped, covariance, _) = Warp.Offsets.Select(offset => Fit(known, offset)).MaxBy(fit => fit.Score);
        _process = new GaussianProcess(covariance);
        foreach (var evaluation in warped)
            _process.Add(evaluation);

        // The model's value, and not the measured one, which may have been lucky.
        _least = warped.Min(evaluation => _process.At(evaluation.Point).Mean);
    }

    /// <summary>Takes a point that is under way to come out as predicted, which sends the rest of its batch elsewhere.</summary>
    public void Expect(double[] point)
    {
        var mean = _process.At(point).Mean;
        _process.Add(new Evaluation(point, mean));
        _least = Math.Min(_least, mean);
    }

    public double Log(double[] point, double[]? gradient = null)
    {
        var (mean, deviation) = _process.At(point);
        var z = (_least - mean) / deviation;
        var bounded = Math.Max(z, Hopeless);
        var (density, chance) = (Normal.PDF(0, 1, bounded), Normal.CDF(0, 1, bounded));
        var gain = deviation * (density + (bounded * chance));
        if (gradient is not null)
            _process.Gradient(point, -chance / gain, density / gain, gradient);
        return Math.Log(gain) + z - bounded;
    }

    private static (Evaluation[] Warped, Covariance Covariance, double Score) Fit(IReadOnlyList<Evaluation> known, double offset)
    {
        var (warped, logJacobian) = Warp.Apply(known, offset);
        var count = Math.Min(warped.Length, MostFitted);
        var (covariance, evidence) = Covariance.Fit([.. Enumerable.Range(0, count).Select(i => warped[i * warped.Length / count])]);
        return (warped, covariance, evidence + (logJacobian * count / warped.Length));
    }
}
