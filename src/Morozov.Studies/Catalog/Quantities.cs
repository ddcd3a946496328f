using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Catalog;

/// <summary>
/// The numeric columns of the realisations table. Storing, exports, tables, plots and the dashboard all follow from this list:
/// a new one needs its property of <see cref="Outcome"/>, a line at the end here, and a migration. A label must hold in every
/// formulation, since one table may have both.
/// </summary>
public static class Quantities
{
    public delegate double? Reader(in Outcome outcome);

    public static (Quantity Quantity, Reader Read)[] Stored { get; } =
    [
        (Error("error_h1_rel", "relative H¹ error", "relative $H^1$ error"), (in o) => o.ErrorH1Rel),
        (Error("error_h1", "H¹ error", "$H^1$ error"), (in o) => o.ErrorH1),
        (Error("error_obs_rel", "relative L²(ω) error", @"relative $L^2(\omega)$ error"), (in o) => o.ErrorObsRel),
        (Error("error_obs", "L²(ω) error", @"$L^2(\omega)$ error"), (in o) => o.ErrorObs),
        (Symbol("epsilon", "chosen", "ε", @"$\varepsilon$"), (in o) => o.Epsilon),
        (Symbol("delta", "noise", "δ", @"$\delta$"), (in o) => o.Delta),
        (Symbol("discrepancy", "discrepancy", "E(ε)", @"$E(\varepsilon)$"), (in o) => o.Discrepancy),
        (Symbol("discrepancy_floor", "floor", "E(0⁺)", "$E(0^+)$"), (in o) => o.Floor),
        (new("data_norm", "data norm"), (in o) => o.DataNorm),
        (Symbol("perp_norm", "orthogonal part", "‖g⊥‖", @"$\|g_\perp\|$"), (in o) => o.PerpNorm),
        (new("solution_norm", "solution norm"), (in o) => o.SolutionNorm),
        (new("integral_data", "integral of the data", @"$\int f$") { Heading = "∫f" }, (in o) => o.IntegralData),
        (new("integral_solution", "integral of the solution", @"$\int u$") { Heading = "∫u" }, (in o) => o.IntegralSolution),
        (new("constraint_norm", "constraint norm") { LowerIsBetter = true }, (in o) => o.ConstraintNorm),
        (new("duality_gap", "duality gap"), (in o) => o.DualityGap),
        (new("iterations", "iterations") { Format = QuantityFormat.Whole, LowerIsBetter = true }, (in o) => o.Iterations),
        (Error("error_target_rel", "relative error on the target"), (in o) => o.ErrorTargetRel),
        (Error("error_target_rms", "RMS error on the target"), (in o) => o.ErrorTargetRms),
        (Error("error_truth_rel", "relative error against the truth"), (in o) => o.ErrorTruthRel),
        (Symbol("sigma", "deviation of a reading", "σ", @"$\sigma$"), (in o) => o.Sigma),
        (new("log_evidence", "log evidence") { Format = QuantityFormat.Reading }, (in o) => o.LogEvidence),
        (new("morozov_epsilon", "Morozov's ε", @"Morozov's $\varepsilon$"), (in o) => o.MorozovEpsilon),
    ];

    public static IReadOnlyList<Quantity> All { get; } = [.. Stored.Select(stored => stored.Quantity)];

    /// <summary>The errors by which a study is judged, of which it is shown those that it has, the most telling first.</summary>
    public static IReadOnlyList<string> Verdicts { get; } = ["error_truth_rel", "error_target_rel", "error_h1_rel"];

    /// <summary>The errors of a user's own operator, which are in its norms V and O.</summary>
    public static IReadOnlyList<Quantity> OfOperator { get; } =
    [
        Error("error_h1_rel", "relative V error", "relative $V$ error"),
        Error("error_h1", "V error", "$V$ error"),
        Error("error_obs_rel", "relative O error", "relative $O$ error"),
        Error("error_obs", "O error", "$O$ error"),
    ];

    /// <summary>A quantity with the unit that it has in one study.</summary>
    public static Quantity In(this Quantity quantity, StudyUnits units) => quantity.Name switch
    {
        "sigma" or "error_target_rms" => quantity with { Unit = units.Value },
        "delta" or "discrepancy" or "discrepancy_floor" => quantity with { Unit = units.Misfit },
        _ => quantity,
    };

    private static Quantity Error(string name, string label, string? latex = null) => new(name, label, latex) { LowerIsBetter = true };

    private static Quantity Symbol(string name, string words, string symbol, string latex) =>
        new(name, $"{words} {symbol}", latex) { Heading = symbol };
}
