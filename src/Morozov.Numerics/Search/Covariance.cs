using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Search;

/// <summary>
/// Matérn's covariance with a length for each coordinate, and the noise of one value: a nugget, and a share of its stated variance.
/// Values that come from the same draws of noise err together, so that only a share of that variance tells them apart.
/// </summary>
/// <param name="logs">The logarithms of the lengths, the variance, the nugget and that share.</param>
internal sealed class Covariance(double[] logs)
{
    private const int Iterations = 40;

    /// <summary>The prior's deviation of a length's logarithm.</summary>
    private const double LengthSpread = 0.6;

    private readonly double[] _rates = Array.ConvertAll(logs[..^3], length => Math.Exp(-2 * length));
    private readonly double _nugget = Math.Exp(logs[^2]), _share = Math.Exp(logs[^1]);

    public double Variance { get; } = Math.Exp(logs[^3]);

    /// <summary>The covariance under which some values of deviation 1 are most probable, and its log evidence.</summary>
    public static (Covariance Covariance, double LogEvidence) Fit(IReadOnlyList<Evaluation> known)
    {
        var dimension = known[0].Point.Length;
        double[] start = [.. Enumerable.Repeat(UsualLogLength(dimension), dimension), 0, -7, -2];
        (double, double) Bounds(int i) => (i - dimension) switch { < 0 => (-4, 3), 0 => (-3, 6), 1 => (-14, 0), _ => (-7, 0) };
        var (best, value) = Rprop.Maximise(
            (point, gradient) => new Covariance(point).LogEvidence(known, gradient) + LogPrior(point, gradient),
            start, Bounds, step: 0.25, Iterations);
        return (new Covariance(best), value);
    }

    public double Noise(Evaluation evaluation) => _nugget + (_share * evaluation.Variance);

    /// <summary>The covariance of two points, and its derivative by their squared distance in lengths.</summary>
    public (double Value, double Slope) Between(double[] a, double[] b)
    {
        var square = 0.0;
        for (var i = 0; i < a.Length; i++)
            square += _rates[i] * (a[i] - b[i]) * (a[i] - b[i]);
        var (value, slope) = Matern.At(square);
        return (Variance * value, Variance * slope);
    }

    /// <summary>Adds a multiple of the gradient in a of the squared distance from b.</summary>
    public void AddDistanceGradient(double[] gradient, double factor, double[] a, double[] b)
    {
        for (var i = 0; i < a.Length; i++)
            gradient[i] += 2 * factor * _rates[i] * (a[i] - b[i]);
    }

    /// <summary>−yᵀK⁻¹y/2 − log det K/2. Its derivative by any θ is tr((ααᵀ − K⁻¹) ∂K/∂θ)/2, for α = K⁻¹y.</summary>
    public double LogEvidence(IReadOnlyList<Evaluation> known, double[] gradient)
    {
        var count = known.Count;
        var (matrix, slopes) = (new DenseMatrix(count, count), new double[count, count]);
        for (var i = 0; i < count; i++)
        {
            matrix[i, i] = Variance + Noise(known[i]);
            for (var j = i + 1; j < count; j++)
            {
                (matrix[i, j], slopes[i, j]) = Between(known[i].Point, known[j].Point);
                matrix[j, i] = matrix[i, j];
            }
        }

        if (SignedCholesky.InverseFactor(matrix) is not { } factor)
            return double.NegativeInfinity;
        var white = factor.Times([.. known.Select(evaluation => evaluation.Value)]);
        var (weights, inverse) = (factor.TransposeTimes(white), factor.TransposeTimes(factor));
        var evidence = -Vectors.Dot(white, white) / 2;
        Array.Clear(gradient);
        for (var i = 0; i < count; i++)
        {
            evidence += Math.Log(factor[i, i]);
            var own = ((weights[i] * weights[i]) - inverse[i, i]) / 2;
            gradient[^3] += own * Variance;
            gradient[^2] += own * _nugget;
            gradient[^1] += own * _share * known[i].Variance;
            for (var j = i + 1; j < count; j++)
            {
                var (pair, a, b) = ((weights[i] * weights[j]) - inverse[i, j], known[i].Point, known[j].Point);
                gradient[^3] += pair * matrix[i, j];
                for (var k = 0; k < a.Length; k++)
                    gradient[k] -= 2 * pair * slopes[i, j] * _rates[k] * (a[k] - b[k]) * (a[k] - b[k]);
            }
        }

        return evidence;
    }

    /// <summary>Points of the unit cube lie further apart the more coordinates they have.</summary>
    private static double UsualLogLength(int dimension) => Math.Log(0.25 * Math.Sqrt(dimension));

    /// <summary>Normal in the logarithms. The lengths are held near their own mean, or a few values would switch coordinates off.</summary>
    private static double LogPrior(double[] point, double[] gradient)
    {
        var dimension = point.Length - 3;
        var (mean, sum) = (point[..dimension].Average(), 0.0);
        void Pull(int i, double offset, double deviation, double weight = 1)
        {
            sum -= weight * offset * offset / (2 * deviation * deviation);
            gradient[i] -= weight * offset / (deviation * deviation);
        }

        for (var i = 0; i < dimension; i++)
        {
            Pull(i, point[i] - mean, LengthSpread);
            Pull(i, mean - UsualLogLength(dimension), LengthSpread, 1.0 / dimension);
        }

        Pull(dimension, point[^3], 1.5);
        Pull(dimension + 1, point[^2] + 9, 4);
        return sum;
    }
}
