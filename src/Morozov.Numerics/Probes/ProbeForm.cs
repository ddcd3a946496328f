using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Probes;

/// <summary>A probe at one time: Row u + Storage u′, plus what the loads add to a flow.</summary>
internal sealed record ProbeForm(SparseMatrix Row)
{
    public SparseMatrix? Storage { get; init; }

    /// <summary>What else it gains at each time; null for nothing.</summary>
    public Func<double, double>? Offset { get; init; }

    /// <summary>What all of that is divided by; null for 1.</summary>
    public ProbeForm? Divisor { get; init; }

    /// <summary>Null unless it is a flow through some facets.</summary>
    public Flow? Flow { get; init; }

    /// <summary>Null unless it is the greatest or the least of many nodes, in which case the row is empty.</summary>
    public ExtremeFunctional? Extreme { get; init; }
}

/// <summary>A flow gains the sum of its own conditions' load, and loses its shares of the whole load.</summary>
/// <param name="Facets">Those that it passes.</param>
/// <param name="Own">The conditions, each on its facets among those.</param>
/// <param name="Shares">A row with its share of what the equation leaves over at each node.</param>
internal sealed record Flow(HashSet<Simplex> Facets, List<BoundaryCondition> Own, SparseMatrix Shares);
