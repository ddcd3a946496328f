using System.Runtime.InteropServices;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Search;

/// <summary>What was found at a point of the unit cube.</summary>
/// <param name="Point">The point.</param>
/// <param name="Value">NaN where the function has none.</param>
/// <param name="Variance">Of that value's noise.</param>
internal sealed record Evaluation(double[] Point, double Value, double Variance = 0);

/// <summary>A Gaussian process of mean 0, conditioned on one evaluation after another.</summary>
internal sealed class GaussianProcess(Covariance covariance)
{
    private readonly List<double[]> _points = [];

    /// <summary>The rows of G = L⁻¹, for LLᵀ = K, each up to its diagonal.</summary>
    private readonly List<double[]> _inverse = [];

    /// <summary>Gy.</summary>
    private readonly List<double> _white = [];

    public void Add(Evaluation evaluation)
    {
        var reach = Whiten(Array.ConvertAll([.. _points], other => covariance.Between(evaluation.Point, other).Value));
        var pivot = Math.Sqrt(Remaining(reach) + covariance.Noise(evaluation));
        double[] row = [.. Unwhiten(reach), -1];
        Vectors.Scale(row, -1 / pivot, row);
        _white.Add((evaluation.Value - Vectors.Dot(reach, CollectionsMarshal.AsSpan(_white))) / pivot);
        _inverse.Add(row);
        _points.Add(evaluation.Point);
    }

    /// <summary>μ = kᵀK⁻¹y and σ² = k(0) − kᵀK⁻¹k.</summary>
    public (double Mean, double Deviation) At(double[] point)
    {
        var covariances = new double[_points.Count];
        for (var i = 0; i < covariances.Length; i++)
            covariances[i] = covariance.Between(point, _points[i]).Value;
        var reach = Whiten(covariances);
        return (Vectors.Dot(reach, CollectionsMarshal.AsSpan(_white)), Math.Sqrt(Remaining(reach)));
    }

    /// <summary>Writes the gradient of a·μ + b·σ.</summary>
    public void Gradient(double[] point, double a, double b, double[] gradient)
    {
        var pairs = _points.ConvertAll(other => covariance.Between(point, other));
        var reach = Whiten([.. pairs.Select(pair => pair.Value)]);
        var weights = Unwhiten(Vectors.Mix(a, CollectionsMarshal.AsSpan(_white), -b / Math.Sqrt(Remaining(reach)), reach));
        Array.Clear(gradient);
        for (var i = 0; i < weights.Length; i++)
            covariance.AddDistanceGradient(gradient, weights[i] * pairs[i].Slope, point, _points[i]);
    }

    private double Remaining(double[] reach) => Math.Max(covariance.Variance - Vectors.Dot(reach, reach), 1e-12 * covariance.Variance);

    private double[] Whiten(double[] vector)
    {
        var product = new double[vector.Length];
        for (var i = 0; i < product.Length; i++)
            product[i] = Vectors.Dot(_inverse[i], vector);
        return product;
    }

    private double[] Unwhiten(double[] vector)
    {
        var product = new double[vector.Length];
        for (var i = 0; i < product.Length; i++)
            Vectors.AddScaled(product.AsSpan(0, i + 1), vector[i], _inverse[i]);
        return product;
    }
}
