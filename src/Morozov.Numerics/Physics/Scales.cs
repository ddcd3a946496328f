using System.Globalization;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Equations;

/// <summary>
/// What the norms divide by, so that an answer does not depend on units: lengths by L, conductivities by their volume mean κ₀,
/// and times by τ = ρ₀L²/κ₀. All are 1 in the paper.
/// </summary>
internal sealed record Scales(int Dimension, double Length, WeakForm Form, bool IsTimed)
{
    /// <summary>τ; 1 in a steady problem, which has no integral over time.</summary>
    public double Time => IsTimed ? Form.MeanCapacity * Length * Length / Form.MeanConductivity : 1;

    /// <summary>L^(2−d)/(κ₀τ), which makes the weak equation a pure number times u.</summary>
    public double Equation => Math.Pow(Length, 2 - Dimension) / (Form.MeanConductivity * Time);

    /// <summary>What an integral over time, and over a set of the given dimension, is divided by.</summary>
    public double Measure(int dimension) => Math.Pow(Length, dimension) * Time;

    /// <summary>The power of ten nearest to a part's longest side, so that the part has one answer in metres and in millimetres.</summary>
    public static double DefaultLength(double longestSide) =>
        double.Parse(FormattableString.Invariant($"1e{Math.Floor(Math.Log10(longestSide) + 0.5) + 0.0}"), CultureInfo.InvariantCulture);

    /// <summary>A form with so many derivatives on each side, as a pure number.</summary>
    public SparseMatrix Scaled(SparseMatrix form, int derivatives) => form.Scaled(Math.Pow(Length, 2 * derivatives) / Measure(Dimension));

    /// <summary>H¹ in space: L^(2−d) K + L^(−d) Mass, over τ.</summary>
    public SparseMatrix ErrorNorm(P1Space space) => Scaled(space.Stiffness, 1).Plus(Scaled(space.Mass, 0));
}
