using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>The ε of the options, whatever the data.</summary>
internal sealed class FixedRule(double? epsilon) : IRule
{
    public Outcome Choose(ITikhonovPath path, NoiseAmplitude noise) => new() { Epsilon = epsilon };
}
