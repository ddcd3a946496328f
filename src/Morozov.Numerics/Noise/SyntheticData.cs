using System.Diagnostics;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Noise;

/// <summary>The data vectors of an experiment's replicates: the exact solution's, plus noise. It is one thread's workspace.</summary>
internal sealed class SyntheticData
{
    private readonly ForwardOperator _forward;
    private readonly CleanData _clean;
    private readonly CancellationToken _cancellation;

    /// <summary>δ in the norm of O.</summary>
    private readonly double _norm;
    private double[]? _data;

    public SyntheticData(
        ForwardOperator forward, CleanData clean, NoiseOptions options, Correlation? correlation, CancellationToken cancellation)
    {
        (_forward, _clean, Options, Correlation, _cancellation) = (forward, clean, options, correlation, cancellation);
        var unit = forward.Discretisation.Unit;
        var exactNorm = options.Scale == NoiseScale.WholeDomain ? clean.WholeNorm : clean.ObservedNorm;
        (Delta, StatedAs) = options switch
        {
            { Delta: { } delta } => (delta, null),
            { Level: { } level } => (unit * level * exactNorm, new StatedNoise("noise.level", level)),
            { Sigma: { } sigma } => (forward.Discretisation.DeltaOf(sigma), new StatedNoise("noise.sigma", sigma)),
            _ => throw new UnreachableException("The options were checked."),
        };
        _norm = Delta / unit;
    }

    public NoiseOptions Options { get; }

    public Correlation? Correlation { get; }

    /// <summary>δ in the user's units.</summary>
    public double Delta { get; }

    public StatedNoise? StatedAs { get; }

    /// <summary>Whether replicates differ.</summary>
    public bool IsRandom => Options.Model != NoiseModel.Split && Delta > 0;

    public NoiseSource Source => field ??= new NoiseSource(_forward, Options, _norm, Correlation);

    /// <summary>The replicate's data vector, valid until the next call.</summary>
    public double[] Of(int replicate)
    {
        if (Options.Model == NoiseModel.Split)
            return _data ??= SplitNoise.Data(_forward, _clean.Exact, _norm, Options.Perp, _cancellation);
        _data ??= new double[_forward.DataSize];
        Source.Perturb(_clean, replicate, _data);
        return _data;
    }
}
