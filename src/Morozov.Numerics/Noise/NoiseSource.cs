using Morozov.Numerics.Dense;
using Morozov.Numerics.Operators;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Noise;

/// <summary>Draws noise on the observed unknowns, a panel of replicates at a time. It is one thread's workspace.</summary>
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
        _nodes = everywhere ? Indices.All(forward.Size) : forward.Forms.Observed;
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
            Noise.GatherRows(_drawn, _forward.Forms.Observed);

        var (measured, gram) = _options.Scale == NoiseScale.WholeDomain ? (_drawn, _forward.Forms.Whole) : (Noise, _forward.Observation);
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
