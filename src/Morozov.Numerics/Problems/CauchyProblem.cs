using Morozov.Numerics.Meshes;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Problems;

/// <summary>−Δu = s in the domain, with u measured and ∂u/∂ν known on a part Γ of the boundary.</summary>
public sealed class CauchyProblem : AssimilationProblem
{
    private readonly Edge[] _observed;

    /// <summary>Assembles the problem.</summary>
    /// <param name="mesh">The domain.</param>
    /// <param name="observedEdges">Γ: edges of the mesh's outline. Some of the outline of each connected part must be left out.</param>
    /// <param name="cancellationToken">Stops the assembly.</param>
    public CauchyProblem(TriangleMesh mesh, ReadOnlySpan<Edge> observedEdges, CancellationToken cancellationToken = default)
        : base(mesh, cancellationToken)
    {
        var observed = new HashSet<Edge>(observedEdges.ToArray());
        _observed = Array.FindAll(Elements.Outline, observed.Contains);
        if (observed.Count == 0 || _observed.Length < observed.Count)
            throw new InputException("The observed boundary of a Cauchy problem must be one or more edges of the mesh's outline.");
        var hidden = Elements.Touched(Array.FindAll(Elements.Outline, edge => !observed.Contains(edge)), []);
        if (!ReachesEveryNode(hidden))
            throw new InputException("The whole boundary of a part of the mesh is observed. A Cauchy problem needs some of it unobserved.");
        Forms = new Discretisation
        {
            Solution = Elements.Stiffness.Plus(Elements.Mass),
            Multiplier = Elements.Stiffness,
            Equation = Elements.Stiffness,
            Observation = Elements.MassOn(_observed),
            Whole = Elements.Mass,
            Free = Indices.Where(hidden, false),
            Observed = Indices.Where(Elements.Touched(_observed, []), true),
            Enclosed = [],
            IsClustered = true,
        };
    }

    internal override Discretisation Forms { get; }

    internal override void AddFlux(Func<double, double, double, double> flux, double[] load) => Elements.AddLoad(flux, _observed, load);

    /// <summary>The semi-norm of M is a norm only if every connected part has a node at which multipliers vanish.</summary>
    private bool ReachesEveryNode(bool[] start)
    {
        var (links, reached) = (Elements.Mass, (bool[])start.Clone());
        var queue = new List<int>(Indices.Where(start, true));
        for (var next = 0; next < queue.Count; next++)
        {
            for (var k = links.Starts[queue[next]]; k < links.Starts[queue[next] + 1]; k++)
            {
                if (!reached[links.Columns[k]])
                    queue.Add(links.Columns[k]);
                reached[links.Columns[k]] = true;
            }
        }

        return queue.Count == reached.Length;
    }
}
