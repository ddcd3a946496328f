namespace Morozov.Studies.Tables.Sampling;

/// <summary>A linear map from a frame's readings to the values at the observed nodes and time steps.</summary>
internal abstract class NodalData
{
    private readonly Lazy<double> _noiseOfUnitSigma;

    protected NodalData() => _noiseOfUnitSigma = new(() => Noise(_ => 1));

    public abstract string? Notice { get; }

    public double NoiseOfUnitSigma => _noiseOfUnitSigma.Value;

    public abstract double[] Values(Func<int, double> reading);

    /// <summary>The root of the expected squared L² norm of the values, if the readings are independent errors.</summary>
    public abstract double Noise(Func<int, double> variance);
}
