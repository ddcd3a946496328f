using Morozov.Numerics.Meshes;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Problems;

/// <summary>−Δu = s in the domain, with u measured on a part of it and nothing known on the boundary.</summary>
public sealed class LaplaceProblem : AssimilationProblem
{
    private readonly int[] _inside;

    /// <summary>Assembles the problem.</summary>
    /// <param name="mesh">The domain.</param>
    /// <param name="observedTriangles">The triangles on which u is measured.</param>
    /// <param name="cancellationToken">Stops the assembly.</param>
    public LaplaceProblem(TriangleMesh mesh, ReadOnlySpan<int> observedTriangles, CancellationToken cancellationToken = default)
        : base(mesh, cancellationToken)
    {
        (_inside, var outside) = Partition(observedTriangles);
        Forms = new Discretisation
        {
            Solution = Elements.Stiffness.Plus(Elements.Mass),
            Multiplier = Elements.Stiffness,
            Equation = Elements.Stiffness,
            Observation = Elements.MassOn(_inside),
            Whole = Elements.Mass,
            Free = InteriorNodesOff([]),
            Observed = Indices.Where(Elements.Touched([], _inside), true),
            Enclosed = InteriorNodesOff(outside),
            IsClustered = true,
        };
    }

    internal override Discretisation Forms { get; }

    internal override int[] ModeNodes(bool unobservedOnly) => InteriorNodesOff(unobservedOnly ? _inside : []);

    private int[] InteriorNodesOff(int[] triangles) => Indices.Where(Elements.Touched(Elements.Outline, triangles), false);
}
