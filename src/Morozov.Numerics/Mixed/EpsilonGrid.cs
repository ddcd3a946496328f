using System.Collections.Concurrent;
using MathNet.Numerics.Interpolation;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Mixed;

/// <summary>Values of ε evenly spaced in their logarithm, numbered from 0 at ε = 1.</summary>
internal static class EpsilonGrid
{
    public const int PointsPerDecade = 3;

    public static double Epsilon(int point) => Math.Pow(10, (double)point / PointsPerDecade);

    public static double Position(double epsilon) => PointsPerDecade * Math.Log10(epsilon);

    /// <summary>
    /// A variance goes as a power of ε over long stretches, so it is its logarithm that is interpolated. A variance of 0, as at an
    /// imposed value, needs a finite one.
    /// </summary>
    public static double[] Logarithms(double[] variances) =>
        Array.ConvertAll(variances, value => Math.Log(Math.Max(value, double.Epsilon)));

    public static double[]? Variances(double[]? logarithms) => logarithms?.Select(value => value < -700 ? 0 : Math.Exp(value)).ToArray();

    /// <summary>The first point of a stencil round ε, and Lagrange's weight of each of its points.</summary>
    public static (int First, double[] Weights) Stencil(double epsilon, int width)
    {
        var position = Position(epsilon);
        if (Math.Abs(position - Math.Round(position)) < 1e-9)
            return ((int)Math.Round(position), [1]);
        var first = (int)Math.Floor(position) + 1 - (width / 2);
        double Weight(int point) => Barycentric
            .InterpolatePolynomialEquidistant(first, first + width - 1, Enumerable.Range(0, width).Select(i => i == point ? 1.0 : 0))
            .Interpolate(position);
        return (first, Array.ConvertAll(Indices.All(width), Weight));
    }
}

/// <summary>
/// What depends on ε and not on the data, computed at points of the grid as they are needed. Every such quantity is a sum of terms
/// a/(μ + ε), so it is smooth in log ε, and a few factorisations serve all frames and replicates.
/// </summary>
internal sealed class EpsilonGrid<T> where T : class
{
    private readonly ConcurrentDictionary<int, CancellableLazy<Entry>> _points = [];

    public IEnumerable<T> Built => _points.Values.Select(lazy => lazy.IfBuilt?.Value).OfType<T>();

    /// <summary>Some values at any ε, from those at the points round it; null if one of the points has none.</summary>
    /// <param name="epsilon">Where they are wanted.</param>
    /// <param name="width">The number of points.</param>
    /// <param name="build">Makes a point from its ε.</param>
    /// <param name="values">Takes the values from a point.</param>
    /// <param name="atOnce">How many points may be made side by side.</param>
    /// <param name="cancellation">Stops the wait for a point that another thread is making.</param>
    public double[]? Interpolate(
        double epsilon, int width, Func<double, T?> build, Func<T, double[]?> values, int atOnce, CancellationToken cancellation)
    {
        var (first, weights) = EpsilonGrid.Stencil(epsilon, width);
        Prepare(Enumerable.Range(first, weights.Length), build, atOnce, cancellation);
        double[]? sum = null;
        for (var i = 0; i < weights.Length; i++)
        {
            var point = At(first + i, build, cancellation);
            if (point is null || values(point) is not { } terms)
                return null;
            Vectors.AddScaled(sum ??= new double[terms.Length], weights[i], terms);
        }

        return sum;
    }

    /// <summary>Makes points side by side.</summary>
    public void Prepare(IEnumerable<int> points, Func<double, T?> build, int atOnce, CancellationToken cancellation)
    {
        foreach (var group in points.Where(point => _points.GetValueOrDefault(point)?.IfBuilt is null).Chunk(atOnce))
            SharedLoop.For(group.Length, i => At(group[i], build, cancellation));
    }

    private T? At(int point, Func<double, T?> build, CancellationToken cancellation) =>
        _points.GetOrAdd(point, _ => new()).Get(_ => new Entry(build(EpsilonGrid.Epsilon(point))), cancellation).Value;

    private sealed record Entry(T? Value);
}
