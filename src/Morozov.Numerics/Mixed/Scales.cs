namespace Morozov.Numerics.Mixed;

/// <summary>
/// What the norms divide by, so that an answer does not depend on units: lengths by L, conductivities by their volume mean κ₀,
/// and times by τ = ρ₀L²/κ₀. All are 1 in the paper.
/// </summary>
internal sealed record Scales(int Dimension, double Length, double Conductivity, double Capacity, bool IsTimed)
{
    /// <summary>τ; 1 in a steady problem, which has no integral over time.</summary>
    public double Time => IsTimed ? Capacity * Length * Length / Conductivity : 1;

    /// <summary>L^(2−d)/(κ₀τ), which makes the weak equation a pure number times u.</summary>
    public double Equation => Math.Pow(Length, 2 - Dimension) / (Conductivity * Time);

    /// <summary>What an integral over time, and over a set of the given dimension, is divided by.</summary>
    public double Measure(int dimension) => Math.Pow(Length, dimension) * Time;
}
