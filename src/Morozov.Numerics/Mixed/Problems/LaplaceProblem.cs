using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Problems;

/// <summary>
/// The paper's (24): −Δu = s in the domain, with u measured on a part ω of it and nothing known on the boundary. Its operator is
/// A = (B, C), from V = H¹(Ω) to M × O = H¹₀(Ω) × L²(ω): (Bu, μ) = ∫ ∇u·∇μ for every μ of M, and Cu is u on ω.
/// <see cref="Problems.Model"/> assembles those five matrices.
/// </summary>
public sealed class LaplaceProblem : AssimilationProblem
{
    /// <summary>Assembles the problem.</summary>
    /// <param name="mesh">The domain.</param>
    /// <param name="observedTriangles">The triangles on which u is measured.</param>
    /// <param name="cancellationToken">Stops the assembly.</param>
    public LaplaceProblem(TriangleMesh mesh, ReadOnlySpan<int> observedTriangles, CancellationToken cancellationToken = default)
        : base(mesh, InRegion(mesh, observedTriangles, null, cancellationToken))
    {
    }
}
