using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The z nearest to the prior u₀ that has the given values: the solution at ε = ∞. Since z − u₀ is orthogonal in V to every v that
/// vanishes there, u = z + v turns the problem into the paper's own for v, with the data g − Az and the penalty ‖z − u₀‖² + ‖v‖².
/// A prior that is the mean of the readings makes z linear in that mean.
/// </summary>
internal sealed class Origin
{
    private readonly ForwardOperator _forward;
    private readonly (double Constant, double Cross, double Square) _penalty;
    private readonly double[] _base;
    private readonly double[] _baseImage;

    private Origin(ForwardOperator forward, KnownValues known, CancellationToken cancellation)
    {
        _forward = forward;
        var prior = known is { PriorIsMean: false, Prior: { } stated } ? stated : new double[forward.Size];
        (_base, _baseImage) = Nearest(prior, known.Given, cancellation);
        if (known.PriorIsMean)
            (Slope, SlopeImage) = Nearest([.. Enumerable.Repeat(1.0, forward.Size)], new double[known.Given.Length], cancellation);
        if (forward.OpenCount == forward.Size)
            return;
        double[] departure = [.. _base], drift = Slope?.Select(share => share - 1).ToArray() ?? new double[forward.Size];
        Vectors.AddScaled(departure, -1, prior);
        _penalty = (forward.V.Inner(departure, departure), forward.V.Inner(departure, drift), forward.V.Inner(drift, drift));
    }

    /// <summary>What each unit of the readings' mean adds to z; null unless the prior is that mean.</summary>
    public double[]? Slope { get; }

    /// <summary>A times that.</summary>
    public double[]? SlopeImage { get; }

    /// <summary>Null where z = 0, as in the paper.</summary>
    public static Origin? Of(ForwardOperator forward, KnownValues known, CancellationToken cancellation) =>
        known is { PriorIsMean: false, Prior: null, Given: [] } ? null : new Origin(forward, known, cancellation);

    /// <summary>Writes z, takes Az from the data g, and returns ‖z − u₀‖².</summary>
    public double Shift(Span<double> data, double[] origin)
    {
        var mean = Slope is null ? 0 : _forward.Integral(data) / _forward.ObservedMeasure;
        _base.CopyTo(origin, 0);
        Vectors.AddScaled(data, -1, _baseImage);
        if (Slope is not null)
        {
            Vectors.AddScaled(origin, mean, Slope);
            Vectors.AddScaled(data, -mean, SlopeImage);
        }

        return Math.Max(0, _penalty.Constant + (mean * ((2 * _penalty.Cross) + (mean * _penalty.Square))));
    }

    private (double[] Nearest, double[] Image) Nearest(double[] prior, double[] given, CancellationToken cancellation)
    {
        double[] nearest = [.. prior], departure = new double[prior.Length], image = new double[_forward.DataSize];
        foreach (var (unknown, value) in _forward.Discretisation.Given.Zip(given))
            (nearest[unknown], departure[unknown]) = (value, value - prior[unknown]);
        if (given.Length > 0)
        {
            var inside = _forward.Confined(_forward.V.Times(departure));
            _forward.SolutionFactor(cancellation).Solve(inside);
            Vectors.AddScaled(nearest, -1, inside);
        }

        _forward.Apply(nearest, image);
        return (nearest, image);
    }
}
