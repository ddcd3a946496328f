using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Noise;

/// <summary>What is known of the noise.</summary>
/// <param name="Delta">Its norm, in the user's units; null if nobody stated it.</param>
/// <param name="StatedAs">The setting from which that came.</param>
/// <param name="IsMeasured">Whether the readings are real, so that the model itself may be wrong.</param>
internal readonly record struct NoiseAmplitude(double? Delta, StatedNoise? StatedAs, bool IsMeasured)
{
    public static NoiseAmplitude Of(Measurement measurement) => new(measurement.Delta, measurement.StatedAs, IsMeasured: true);

    /// <param name="options">Checked ones.</param>
    /// <param name="exactNorm">That of the exact readings, or of the whole solution if the options say so, in the units of δ.</param>
    /// <param name="deltaOf">The δ of a deviation σ in each reading.</param>
    public static NoiseAmplitude Of(NoiseOptions options, double exactNorm, Func<double, double> deltaOf) => options switch
    {
        { Level: { } level } => new(level * exactNorm, new StatedNoise("noise.level", level), IsMeasured: false),
        { Sigma: { } sigma } => new(deltaOf(sigma), new StatedNoise("noise.sigma", sigma), IsMeasured: false),
        _ => new(options.Delta, null, IsMeasured: false),
    };

    /// <summary>The setting's value that would give another δ; null if there is no such setting.</summary>
    public double? SettingFor(double delta) => StatedAs is not null && Delta > 0 ? StatedAs.Value * delta / Delta : null;
}
