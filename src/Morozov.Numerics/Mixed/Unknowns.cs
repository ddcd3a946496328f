using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Mixed;

/// <summary>Where an equation imposes u, and where it is tested. Elsewhere on the boundary u is what gets reconstructed.</summary>
internal sealed class Unknowns
{
    public Unknowns(P1Space space, Equation equation)
    {
        var valued = equation.Conditions.OfType<ValueCondition>().SelectMany(condition => condition.Facets).ToList();
        var untested = space.Touched(equation.UnknownFacets().Concat(valued));
        var (given, free) = (GivenNodes, FreeNodes) = (space.NodesOf(valued), Indices.Where(untested, false));
        if (equation.Time is { Steps: var steps })
        {
            Given = [.. equation.Initial is null ? given : Indices.All(space.Size), .. TimeGrid.AtLevels(given, space.Size, 1, steps)];
            Free = TimeGrid.AtLevels(free, space.Size, 1, steps - 1);
        }
        else
        {
            (Given, Free) = (given, free);
        }

        var isDetermined = free.Length + given.Length == space.Size && (equation.Time is null || equation.Initial is not null);
        if (isDetermined)
        {
            throw new InputException(
                "Nothing is left unknown: the conditions determine u by themselves, so the readings have nothing to add. Leave out "
                + $"the condition on the boundary that is to be reconstructed{(equation.Time is null ? "" : ", or the initial state")}.");
        }

        if (equation.Time is null && !ReachesEveryNode(space.Mass, untested))
            throw new InputException("The flux is known on the whole boundary of a piece of the mesh. Leave some of each piece's unknown.");
    }

    /// <summary>The unknowns whose values are imposed, ascending.</summary>
    public int[] Given { get; }

    /// <summary>The unknowns at which a multiplier need not vanish: off unknown and value boundaries, and off both ends of time.</summary>
    public int[] Free { get; }

    /// <summary>The nodes whose values are imposed at every level.</summary>
    public int[] GivenNodes { get; }

    /// <summary>The nodes of <see cref="Free"/>.</summary>
    public int[] FreeNodes { get; }

    /// <summary>Finds, without assembling much, whether the conditions leave anything to reconstruct.</summary>
    public static Unknowns Of(Equation equation) => new(new P1Space(equation.Mesh), equation);

    /// <summary>The semi-norm of M is a norm only if every connected piece has a node at which multipliers vanish.</summary>
    private static bool ReachesEveryNode(SparseMatrix links, bool[] start) =>
        !GraphDistances.From(links, Indices.Where(start, true)).Contains(GraphDistances.Unreached);
}
