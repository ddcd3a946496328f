using Morozov.Numerics.Noise;

namespace Morozov.Numerics.Mixed;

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
        Amplitude = NoiseAmplitude.Of(options, unit * exactNorm, forward.Discretisation.DeltaOf);
        _norm = Amplitude.Delta!.Value / unit;
    }

    public NoiseOptions Options { get; }

    public Correlation? Correlation { get; }

    public NoiseAmplitude Amplitude { get; }

    /// <summary>Whether replicates differ.</summary>
    public bool IsRandom => Options.Model != NoiseModel.Split && _norm > 0;

    public NoiseSource Source => field ??= new NoiseSource(
        Options, _norm, _forward.O,
        _forward.Discretisation.Layout is { Observed: { } unknowns } layout ? new(unknowns, _forward.C, layout.Whole, Correlation) : null);

    /// <summary>The replicate's data vector, valid until the next call.</summary>
    public double[] Of(int replicate)
    {
        if (Options.Model == NoiseModel.Split)
            return _data ??= SplitNoise.Data(_forward, _clean.Exact, _norm, Options.Perp, _cancellation);
        _data ??= [.. _clean.Data];
        Source.Perturb(_clean.Data.AsSpan(_forward.FreeCount), replicate, _data.AsSpan(_forward.FreeCount));
        return _data;
    }
}
