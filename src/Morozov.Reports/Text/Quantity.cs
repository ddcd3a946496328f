namespace Morozov.Reports.Text;

/// <summary>How a column of the results is named for readers.</summary>
/// <param name="Title">Plain text.</param>
/// <param name="Latex">LaTeX source.</param>
internal sealed record Quantity(string Title, string Latex)
{
    private static readonly Dictionary<string, Quantity> Known = new()
    {
        ["error_h1_rel"] = new("relative H¹ error", "relative $H^1$ error"),
        ["error_h1"] = new("H¹ error", "$H^1$ error"),
        ["error_obs_rel"] = new("relative L²(ω) error", @"relative $L^2(\omega)$ error"),
        ["error_obs"] = new("L²(ω) error", @"$L^2(\omega)$ error"),
        ["epsilon"] = new("ε", @"$\varepsilon$"),
        ["delta"] = new("δ", @"$\delta$"),
        ["discrepancy"] = new("‖Au − g‖", @"$\|Au - g\|$"),
        ["data_norm"] = new("‖g‖", @"$\|g\|$"),
        ["perp_norm"] = new("‖g⊥‖", @"$\|g_\perp\|$"),
        ["solution_norm"] = new("‖u‖", @"$\|u\|$"),
        ["integral_data"] = new("∫f", @"$\int f$"),
        ["integral_solution"] = new("∫u", @"$\int u$"),
        ["constraint_norm"] = new("constraint norm", "constraint norm"),
        ["duality_gap"] = new("duality gap", "duality gap"),
        ["fraction"] = new("observed fraction α", @"$\alpha$"),
        ["noise_level"] = new("relative noise level", @"$\delta_r$"),
        ["h"] = new("mesh size h", "$h$"),
        ["tau"] = new("τ", @"$\tau$"),
    };

    public static Quantity Of(string column) => Known.GetValueOrDefault(column) ?? new(column, Escape.Latex(column));
}
