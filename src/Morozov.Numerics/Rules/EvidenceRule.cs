using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>The ε at which the readings are likeliest, which a path that has a prior with known sizes finds with them.</summary>
internal sealed class EvidenceRule : IRule
{
    public Outcome Choose(ITikhonovPath path, NoiseAmplitude noise) => new() { Epsilon = path.Traits.Evidence };
}
