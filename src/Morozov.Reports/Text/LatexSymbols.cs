namespace Morozov.Reports.Text;

/// <summary>Spells characters beyond ASCII so that pdflatex sets them with no package.</summary>
internal static class LatexSymbols
{
    private const string Math = """
        α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi
        ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma
        Φ\Phi Ψ\Psi Ω\Omega ∂\partial ∇\nabla ∞\infty ∫\int √\surd ×\times ·\cdot ⋅\cdot ÷\div ±\pm −- ≤\le ≥\ge ≠\ne ≈\approx →\to
        ‖\| ⊥\perp °^\circ ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁺^+ ⁻^- ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9
        """;

    /// <summary>What LaTeX reads from UTF-8 by itself, and can set in its default font encoding.</summary>
    private const string Understood =
        "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž–—…‘’“”";

    private static readonly Dictionary<char, string> Known = Math.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
        .ToDictionary(entry => entry[0], entry => $"${entry[1..]}$");

    /// <summary>Null for what can stand as it is. What the fonts lack is given by its code, so that the table still compiles.</summary>
    public static string? Spell(char character) =>
        char.IsAscii(character) || Understood.Contains(character, StringComparison.Ordinal) ? null
        : char.IsWhiteSpace(character) ? " "
        : Known.GetValueOrDefault(character) ?? $"\\texttt{{U+{(int)character:X4}}}";
}
