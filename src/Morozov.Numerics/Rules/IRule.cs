using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>A way to choose ε. An instance is one thread's workspace.</summary>
internal interface IRule
{
    /// <summary>An outcome with its status and ε, and any floor or message.</summary>
    Outcome Choose(ITikhonovPath path, NoiseAmplitude noise);
}

/// <summary>What is known of the noise.</summary>
/// <param name="Delta">Its norm, in the user's units; null if nobody stated it.</param>
/// <param name="StatedAs">The setting from which that came.</param>
/// <param name="IsMeasured">Whether the readings are real, so that the model itself may be wrong.</param>
internal readonly record struct NoiseAmplitude(double? Delta, StatedNoise? StatedAs, bool IsMeasured)
{
    /// <summary>The setting's value that would give another δ; null if there is no such setting.</summary>
    public double? SettingFor(double delta) => StatedAs is not null && Delta > 0 ? StatedAs.Value * delta / Delta : null;
}
