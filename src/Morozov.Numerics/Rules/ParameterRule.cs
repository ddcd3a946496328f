using System.Globalization;
using Morozov.Numerics.Operators;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Rules;

/// <summary>Chooses ε. The outcome gets its status, δ, ε, floor and message.</summary>
internal sealed class ParameterRule
{
    private const double HighestOptimum = 1e4;
    private readonly SolveOptions _options;
    private readonly bool _isConstrained;
    private readonly double _usual;

    public ParameterRule(Inversion inversion)
    {
        _options = inversion.Options;
        _isConstrained = inversion.Projector.Rank > 0;
        // On a small domain the observation's weight, and with it every useful ε, shrinks with the area.
        var scale = Math.Pow(10, Math.Clamp(Math.Round(Math.Log10(inversion.Forward.Area)), -8, 0));
        (_usual, Smallest) = (Band.Edge * scale, 1e-14 * scale);
    }

    /// <summary>The least ε that any search tries. E there stands for E(0⁺).</summary>
    public double Smallest { get; }

    /// <summary>Whether there is a solution: u_ε, or the least-norm solution of the constraints if ε is null.</summary>
    public static bool HasSolution(SolveStatus status) =>
        status is SolveStatus.Solved or SolveStatus.NoiseDominates or SolveStatus.ConstraintsSuffice;

    public Outcome Choose(ITikhonovPath path, double delta)
    {
        var outcome = _options.Rule switch
        {
            RuleKind.Morozov => Morozov(path, _options.Tau * delta),
            RuleKind.Fixed => new Outcome { Epsilon = _options.Epsilon },
            _ => Optimum(path),
        };
        outcome.Delta = delta;
        return outcome;
    }

    private Outcome Morozov(ITikhonovPath path, double target)
    {
        // A tie, as with pure noise for data, must not be left to rounding.
        if (target >= (1 - 1e-12) * path.Ceiling)
            return WithinNoise(path.Ceiling, target);
        var epsilon = DiscrepancyRoot.Find(path, target, Smallest);
        return epsilon > 0 ? new Outcome { Epsilon = epsilon } : BelowFloor(Math.Sqrt(path.ResidualAt(Smallest).Squared), target);
    }

    private Outcome WithinNoise(double ceiling, double target) => new()
    {
        Status = _isConstrained ? SolveStatus.ConstraintsSuffice : SolveStatus.NoiseDominates,
        Message = _isConstrained
            ? Text($"The constraints alone bring the discrepancy to {ceiling:G4}, within the noise ({target:G4}), so no ε is needed.")
            : Text($"The noise ({target:G4}) is at least the norm of the data ({ceiling:G4}), so the solution is zero."),
    };

    private Outcome BelowFloor(double floor, double target)
    {
        // Half a unit more in the fourth digit, so that the number as printed is itself above the floor.
        var least = floor / _options.Tau;
        least += least > 0 ? 0.51 * Math.Pow(10, Math.Floor(Math.Log10(least)) - 3) : 0;
        return new Outcome
        {
            Status = SolveStatus.BelowFloor,
            Floor = floor,
            Message = Text($"The smallest δ that works is {least:G4}: no ε brings the discrepancy down to {target:G4}. ")
                + "Raise the noise, refine the mesh or choose another rule.",
        };
    }

    private Outcome Optimum(ITikhonovPath path)
    {
        var epsilon = InteriorOptimum.Find(path, _options.Rule, _usual, HighestOptimum, out var mayBeLower);
        var lowest = epsilon is null && mayBeLower ? Smallest : _usual;
        if (lowest < _usual)
            epsilon = InteriorOptimum.Find(path, _options.Rule, lowest, HighestOptimum, out _);
        return epsilon is not null ? new Outcome { Epsilon = epsilon } : new Outcome
        {
            Status = SolveStatus.NoOptimum,
            Message = Text($"The rule has no optimum between ε = {lowest:G2} and {HighestOptimum:G}: it is best at an end of that range. ")
                + "Choose another rule, or a fixed ε.",
        };
    }

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
