using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;

namespace Morozov.Numerics.Observations;

/// <summary>u on some cells or facets, at every time: C picks their nodes, in ascending order, and O is their L² product.</summary>
public abstract class NodalObservation : Observation
{
    private protected NodalObservation()
    {
    }

    private protected static ObservedForms On(IReadOnlyList<Simplex> simplices, P1Space space, TimeGrid? time, Scales scales)
    {
        var (nodes, levels, measure) = (space.NodesOf(simplices), TimeGrid.LevelsOf(time), scales.Measure(simplices[0].Count - 1));
        var unknowns = TimeGrid.AtLevels(nodes, space.Size, 0, levels.Length);
        var mass = TimeGrid.Integrate(time, Forms.Mass(space, simplices).Select(nodes, nodes).Scaled(1 / measure));
        return new ObservedForms(
            SparseMatrix.Selection(unknowns, space.Size * levels.Length), mass, measure, new(Name, []))
        {
            Unknowns = unknowns,
        };

        string Name(int reading) => $"the reading at {space.Mesh.Nodes[nodes[reading % nodes.Length]].ToString(space.Dimension)}"
            + ReadingNames.When(time is null ? null : levels[reading / nodes.Length]);
    }
}
