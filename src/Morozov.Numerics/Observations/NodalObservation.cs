using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Observations;

/// <summary>u on some cells or facets, at every time: C picks their nodes, in ascending order, and O is their L² product.</summary>
public abstract class NodalObservation : Observation
{
    private protected NodalObservation()
    {
    }

    private protected static ReadingRows On(IReadOnlyList<Simplex> simplices, P1Space space, TimeGrid? time, Simplex[]? outside = null)
    {
        var (nodes, levels) = (space.NodesOf(simplices), TimeGrid.LevelsOf(time));
        return new ReadingRows(SparseMatrix.Selection(nodes, space.Size), time)
        {
            Names = new(Name, []),
            Set = new ObservedSet(nodes, Forms.Mass(space, simplices).Select(nodes, nodes), simplices[0].Count - 1, outside),
        };

        string Name(int reading) => $"the reading at {space.Mesh.Nodes[nodes[reading % nodes.Length]].ToString(space.Dimension)}"
            + ReadingNames.When(time is null ? null : levels[reading / nodes.Length]);
    }
}
