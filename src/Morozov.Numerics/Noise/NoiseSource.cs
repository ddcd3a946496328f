using Morozov.Numerics.Algebra;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Noise;

/// <summary>Draws the readings' noise, a panel of replicates at a time. It is one thread's workspace.</summary>
internal sealed class NoiseSource
{
    private readonly ForwardOperator _forward;
    private readonly NoiseOptions _options;
    private readonly Correlation? _correlation;
    private readonly double _delta;
    private readonly int[] _nodes;
    private readonly Panel _drawn;
    private readonly Panel _work;
    private int _first = -1;

    public NoiseSource(ForwardOperator forward, NoiseOptions options, double delta, Correlation? correlation)
    {
        (_forward, _options, _delta, _correlation) = (forward, options, delta, correlation);
        Noise = new Panel(forward.ObservedCount);
        var everywhere = options.Scale == NoiseScale.WholeDomain || correlation is not null;
        _nodes = everywhere ? Indices.All(forward.Size) : forward.Discretisation.Layout?.Observed ?? Indices.All(forward.ObservedCount);
        _drawn = everywhere ? new Panel(forward.Size) : Noise;
        _work = new Panel(_nodes.Length);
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
        CounterRandom.Draw(_options.Seed, _first, _nodes, _options.Model != NoiseModel.Uniform, _drawn);
        _correlation?.Apply(_drawn, _work);
        if (_drawn != Noise)
            _forward.C.Multiply(_drawn, Noise);
        if (_options.Sigma is { } sigma)
        {
            // A uniform draw on (−1, 1) has the variance 1/3.
            Vectors.Scale(Noise.Values, _options.Model == NoiseModel.Uniform ? Math.Sqrt(3) * sigma : sigma, Noise.Values);
            return lane;
        }

        var (measured, gram) = _options.Scale == NoiseScale.WholeDomain
            ? (_drawn, _forward.Discretisation.Layout!.Whole)
            : (Noise, _forward.O);
        Span<double> factors = stackalloc double[Panel.Width];
        gram.Multiply(measured, _work);
        measured.Dots(_work, factors);
        foreach (ref var factor in factors)
            factor = _delta / Math.Sqrt(factor);
        Noise.ScaleLanes(factors);
        return lane;
    }

    /// <summary>Writes the replicate's data vector.</summary>
    public void Perturb(CleanData clean, int replicate, Span<double> data)
    {
        data.Clear();
        Noise.GetLane(Draw(replicate), data[_forward.FreeCount..]);
        Vectors.AddScaled(data, 1, clean.Data);
    }
}
