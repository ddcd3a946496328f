using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Mixed;

/// <summary>Where a discretisation's unknowns lie. Orderings, the paper's projectors and noise that varies in space need it.</summary>
/// <param name="Space">The functions of one time level.</param>
/// <param name="Time">The levels.</param>
/// <param name="Length">L, in metres.</param>
/// <param name="Free">The unknown at which each multiplier lies.</param>
/// <param name="Whole">The scaled L² inner product of the whole domain, in which whole-domain noise is measured.</param>
internal sealed record MeshLayout(P1Space Space, TimeGrid? Time, double Length, int[] Free, LinearMap Whole)
{
    /// <summary>The unknown that each reading is; null for sensors.</summary>
    public int[]? Observed { get; init; }

    /// <summary>The free unknowns strictly inside the observed region. Their multipliers span the part orthogonal to the range.</summary>
    public int[] Enclosed { get; init; } = [];

    /// <summary>Whether the equation inside the part is, once scaled, −Δ.</summary>
    public bool IsLaplacian { get; init; }

    /// <summary>Whether this is the paper's (24), for which its projectors with modes are defined.</summary>
    public bool HasModes { get; init; }

    /// <summary>The domain's measure over Lᵈ.</summary>
    public double Volume => Space.Volume / Math.Pow(Length, Space.Dimension);

    public long Bytes => Space.Bytes + (Whole == Space.Mass ? 0 : Whole.Bytes);
}
