using System.Collections.Immutable;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Probes;

namespace Morozov.Numerics.Problems;

/// <summary>What a solve knows and is asked, besides its model and its readings.</summary>
public sealed record Background
{
    /// <summary>u₀, toward which ε pulls; 0 if omitted.</summary>
    public Field? Prior { get; init; }

    /// <summary>Whether u₀ is instead the mean of each solve's readings, which makes the answer independent of their offset.</summary>
    public bool PriorIsMean { get; init; }

    /// <summary>The true solution, for synthetic readings and for errors.</summary>
    public Field? Exact { get; init; }

    /// <summary>Or the solution of the model's equation with conditions for all that it leaves unknown.</summary>
    public ForwardSolution? Twin { get; init; }

    /// <summary>The cells, or the facets, on which the error matters.</summary>
    public ImmutableArray<Simplex> Target { get; init; } = [];

    /// <summary>The numbers that are wanted of the solution.</summary>
    public IReadOnlyList<Probe> Probes { get; init; } = [];

    /// <summary>
    /// The model's equation with another source, or other fluxes, ambient values, boundary values or initial values. The model's
    /// matrices and factorisations serve it too.
    /// </summary>
    internal Equation? Variant { get; init; }
}
