using Morozov.Numerics.Mixed;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>The ε of the options, whatever the data.</summary>
internal sealed class FixedRule(Inversion inversion) : IRule
{
    public Outcome Choose(ITikhonovPath path, NoiseAmplitude noise) => new() { Epsilon = inversion.Options.Epsilon };
}
