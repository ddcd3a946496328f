using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Noise;

/// <summary>The nodal values of which the readings are some, for noise that is drawn on the whole domain.</summary>
/// <param name="Unknowns">The entry of a nodal vector that each reading is.</param>
/// <param name="Picks">Takes a nodal vector to the readings.</param>
/// <param name="Whole">The inner product of nodal vectors.</param>
/// <param name="Correlation">Null unless the noise is correlated.</param>
internal sealed record NodalNoise(int[] Unknowns, LinearMap Picks, LinearMap Whole, Correlation? Correlation);

/// <summary>Draws the noise of any vector of readings, a panel of replicates at a time. It is one thread's workspace.</summary>
internal sealed class NoiseSource
{
    private readonly NoiseOptions _options;
    private readonly double _norm;
    private readonly LinearMap _weights;
    private readonly NodalNoise? _nodal;
    private readonly int[] _streams;
    private readonly Panel _drawn;
    private readonly Panel _work;
    private int _first = -1;

    /// <param name="options">The distribution and the seed.</param>
    /// <param name="norm">That of every draw, unless the options give σ.</param>
    /// <param name="weights">The inner product of readings, in which that norm is taken.</param>
    /// <param name="nodal">Null where readings lie between nodes.</param>
    public NoiseSource(NoiseOptions options, double norm, LinearMap weights, NodalNoise? nodal = null)
    {
        (_options, _norm, _weights, _nodal, Noise) = (options, norm, weights, nodal, new Panel(weights.RowCount));
        var everywhere = options.Scale == NoiseScale.WholeDomain || nodal?.Correlation is not null;
        _streams = everywhere ? Indices.All(nodal!.Whole.RowCount) : nodal?.Unknowns ?? Indices.All(weights.RowCount);
        _drawn = everywhere ? new Panel(_streams.Length) : Noise;
        _work = new Panel(_streams.Length);
    }

    public Panel Noise { get; }

    /// <summary>
    /// Fills <see cref="Noise"/> and returns the replicate's lane. Panels start at multiples of their width, so a replicate
    /// always has the same lane and the same neighbours.
    /// </summary>
    public int Draw(int replicate)
    {
        var lane = replicate % Panel.Width;
        if (_first == replicate - lane)
            return lane;
        _first = replicate - lane;
        CounterRandom.Draw(_options.Seed, _first, _streams, _options.Model != NoiseModel.Uniform, _drawn);
        _nodal?.Correlation?.Apply(_drawn, _work);
        if (_drawn != Noise)
            _nodal!.Picks.Multiply(_drawn, Noise);
        if (_options.Sigma is { } sigma)
        {
            // A uniform draw on (−1, 1) has the variance 1/3.
            Vectors.Scale(Noise.Values, _options.Model == NoiseModel.Uniform ? Math.Sqrt(3) * sigma : sigma, Noise.Values);
            return lane;
        }

        var (measured, gram) = _options.Scale == NoiseScale.WholeDomain ? (_drawn, _nodal!.Whole) : (Noise, _weights);
        Span<double> factors = stackalloc double[Panel.Width];
        gram.Multiply(measured, _work);
        measured.Dots(_work, factors);
        foreach (ref var factor in factors)
            factor = _norm / Math.Sqrt(factor);
        Noise.ScaleLanes(factors);
        return lane;
    }

    /// <summary>Writes the exact readings plus the replicate's noise.</summary>
    public void Perturb(ReadOnlySpan<double> exact, int replicate, Span<double> readings)
    {
        Noise.GetLane(Draw(replicate), readings);
        Vectors.AddScaled(readings, 1, exact);
    }
}
