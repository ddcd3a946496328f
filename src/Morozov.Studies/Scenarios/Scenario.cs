using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Scenarios;

public enum ProblemKind { Laplace, Cauchy, Heat }

/// <summary>
/// One point of a study, in canonical form: a setting with no effect is null, and a file is the hash of its bytes,
/// so that two spellings of one computation have one <see cref="ScenarioIdentity"/>.
/// </summary>
public sealed record Scenario
{
    public required ProblemKind Problem { get; init; }

    public required DomainSpec Domain { get; init; }

    public TimeSpec? Time { get; init; }

    /// <summary>"cubic", "exponential" or a formula. Optional with <see cref="Data"/>.</summary>
    public string? Solution { get; init; }

    /// <summary>The formula s of −Δu = s, or of ∂u/∂t − Δu = s.</summary>
    public string? Source { get; init; }

    /// <summary>The formula of ∂u/∂ν on the observed boundary of a Cauchy problem.</summary>
    public string? Flux { get; init; }

    /// <summary>Synthetic data. Exactly one of this and <see cref="Data"/> is set.</summary>
    public NoiseSpec? Noise { get; init; }

    public DataSpec? Data { get; init; }

    public ProjectorKind Projector { get; init; }

    /// <summary>The projector whose constraint norm is reported, when it is not <see cref="Projector"/>.</summary>
    public ProjectorKind? Constraint { get; init; }

    /// <summary>The number of eigenfunctions, when either projector has any.</summary>
    public int? Modes { get; init; }

    public RuleKind Rule { get; init; }

    /// <summary>Set for Morozov's rule.</summary>
    public double? Tau { get; init; }

    /// <summary>Set for the fixed rule.</summary>
    public double? Epsilon { get; init; }

    public MethodKind Method { get; init; }

    public required CurveSpec Curve { get; init; }
}

public sealed record TimeSpec(double End, int Steps)
{
    /// <summary>The time levels, from 0 to <see cref="End"/>.</summary>
    public double[] Times() => [.. Enumerable.Range(0, Steps + 1).Select(step => End * step / Steps)];
}

public sealed record CurveSpec(double From, double To, int Points)
{
    /// <summary>The ε of the stored curves, evenly spaced in their logarithm.</summary>
    public double[] Epsilons()
    {
        var (low, high) = (Math.Log10(From), Math.Log10(To));
        return [.. Enumerable.Range(0, Points).Select(i =>
            i == 0 ? From : i == Points - 1 ? To : Math.Pow(10, low + ((high - low) * i / (Points - 1))))];
    }
}
