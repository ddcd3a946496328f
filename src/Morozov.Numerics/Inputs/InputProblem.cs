using System.Collections.Immutable;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>A number of the part that is not known exactly.</summary>
/// <param name="Name">Its name in a probe's budget.</param>
/// <param name="Moved">The problem's equation with that number moved by one deviation, and the same cells and kinds of condition.</param>
public sealed record Tolerance(string Name, Equation Moved)
{
    /// <summary>The problem's observation, if the number moves a sensor.</summary>
    public Observation? Observation { get; init; }

    /// <summary>The problem's probes, if the number moves one, or is its ambient value.</summary>
    public IReadOnlyList<Probe>? Probes { get; init; }

    internal InputProblem Apply(InputProblem problem) =>
        problem with { Equation = Moved, Observation = Observation ?? problem.Observation, Probes = Probes ?? problem.Probes };
}

/// <summary>A part whose equation holds exactly, and some of whose inputs are unknown.</summary>
/// <param name="Equation">The physics, and what is known on the boundary and at t = 0.</param>
/// <param name="Observation">What is measured. Every reading weighs the same.</param>
public sealed record InputProblem(Equation Equation, Observation Observation)
{
    /// <summary>A mesh is halved unasked if that gives at most so many nodes, and so many over all time levels.</summary>
    internal const int MostHalvedNodes = 50_000, MostHalvedValues = 20_000_000;

    /// <summary>Declared unknowns. Whatever else the equation leaves open is added to them.</summary>
    public IReadOnlyList<Unknown> Unknowns { get; init; } = [];

    /// <summary>The numbers that are wanted of the solution.</summary>
    public IReadOnlyList<Probe> Probes { get; init; } = [];

    /// <summary>The numbers whose own uncertainty widens every band.</summary>
    public IReadOnlyList<Tolerance> Tolerances { get; init; } = [];

    /// <summary>
    /// The numbers to find. The problem itself has them at their starts. Each is reported after the probes, with one value.
    /// </summary>
    public IReadOnlyList<FreeNumber> Numbers { get; init; } = [];

    /// <summary>
    /// Gives the problem at other values of its <see cref="Numbers"/>, with the same cells. Many threads may call it at once.
    /// </summary>
    public Func<IReadOnlyList<double>, InputProblem>? Pose { get; init; }

    /// <summary>
    /// How often the mesh is halved. What the last halving changes widens every band. By default it is halved once, if that gives at
    /// most 50,000 nodes.
    /// </summary>
    public int? Refinements { get; init; }

    /// <summary>The true solution, for synthetic readings and for errors.</summary>
    public Field? Exact { get; init; }

    /// <summary>Or the equation with conditions for all that it leaves unknown, whose solution is the truth.</summary>
    public Equation? Twin { get; init; }

    /// <summary>How often the mesh and the time step are halved for <see cref="Twin"/>.</summary>
    public int TwinRefinements { get; init; } = 1;

    /// <summary>The cells, or the facets, on which the error matters.</summary>
    public ImmutableArray<Simplex> Target { get; init; } = [];

    /// <summary>The halvings that are asked for, or else the default.</summary>
    internal int Halvings => Refinements ?? UnaskedHalvings(Subdivision.NodesAfter(Equation.Mesh, 1), Equation.Time);

    internal static int UnaskedHalvings(double halvedNodes, TimeGrid? time) =>
        halvedNodes <= MostHalvedNodes && halvedNodes * ((time?.Steps ?? 0) + 1) <= MostHalvedValues ? 1 : 0;

    /// <summary>The same on a mesh that is twice as fine, but for the observation, the tolerances and the truth.</summary>
    internal InputProblem On(Subdivision finer) => this with
    {
        Equation = Equation.On(finer),
        Unknowns = [.. Unknowns.Select(unknown => unknown with { Place = finer.Children(unknown.Place) })],
        Probes = [.. Probes.Select(probe => probe.On(finer))],
    };

    /// <summary>The equation with every unknown at 0. The known conditions come last, so that they hold where values meet.</summary>
    internal Equation Closed()
    {
        IEnumerable<BoundaryCondition> Zero(Unknown unknown) => unknown.Kind switch
        {
            UnknownKind.Flux => [new FluxCondition(unknown.Place, 0)],
            UnknownKind.Value => [new ValueCondition(unknown.Place, 0)],
            _ => [],
        };
        return Equation with { Conditions = [.. Unknowns.SelectMany(Zero), .. Equation.Conditions], IsStabilised = true };
    }
}
