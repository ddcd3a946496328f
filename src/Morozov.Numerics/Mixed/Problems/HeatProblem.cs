using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Problems;

/// <summary>
/// The paper's (35): ∂u/∂t − Δu = s, with u measured on a part of the domain at all times, and neither initial nor boundary values known.
/// </summary>
public sealed class HeatProblem : AssimilationProblem
{
    private readonly double[] _times;

    /// <summary>Assembles the problem, with P1 elements in time too.</summary>
    /// <param name="mesh">The domain.</param>
    /// <param name="observedTriangles">The triangles on which u is measured.</param>
    /// <param name="end">The last time; the first is 0.</param>
    /// <param name="steps">The number of equal time steps.</param>
    /// <param name="cancellationToken">Stops the assembly.</param>
    public HeatProblem(
        TriangleMesh mesh, ReadOnlySpan<int> observedTriangles, double end, int steps, CancellationToken cancellationToken = default)
        : base(mesh, InRegion(mesh, observedTriangles, new TimeGrid(end, steps), cancellationToken)) =>
            _times = Model.Equation.Time!.Times();

    /// <inheritdoc/>
    public override ReadOnlySpan<double> Times => _times;
}
