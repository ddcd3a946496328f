using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Observations;

/// <summary>What is measured of u: the operator C, and the norm O in which readings are compared. Any goes with any equation.</summary>
public abstract class Observation
{
    private protected Observation()
    {
    }

    internal abstract ReadingRows Discretise(P1Space space, TimeGrid? time);

    /// <summary>The readings of a solution that is known between the nodes too; null if C of its nodal values gives them.</summary>
    internal virtual double[]? Read(Field exact, SimplexMesh mesh, TimeGrid? time) => null;

    /// <summary>The readings of a forward solution on its own mesh; null if C of its nodal values gives them.</summary>
    internal virtual double[]? Read(ForwardSolution exact, TimeGrid? time) => null;
}
