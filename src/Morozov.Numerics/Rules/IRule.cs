using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>A way to choose ε. An instance is one thread's workspace.</summary>
internal interface IRule
{
    /// <summary>An outcome with its status and ε, and any floor or message.</summary>
    Outcome Choose(ITikhonovPath path, NoiseAmplitude noise);
}
