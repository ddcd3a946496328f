using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;

namespace Morozov.Numerics.Observations;

/// <summary>What is measured of u: the operator C, and the norm O in which readings are compared. Any goes with any equation.</summary>
public abstract class Observation
{
    private protected Observation()
    {
    }

    internal abstract ObservedForms Discretise(P1Space space, TimeGrid? time, Scales scales);

    /// <summary>The readings of a solution that is known between the nodes too; null if C of its nodal values gives them.</summary>
    internal virtual double[]? Read(Field exact, SimplexMesh mesh, TimeGrid? time) => null;

    /// <summary>The readings of a forward solution on its own mesh; null if C of its nodal values gives them.</summary>
    internal virtual double[]? Read(ForwardSolution exact, TimeGrid? time) => null;
}

/// <summary>An observation's matrices.</summary>
/// <param name="C">Takes nodal values to readings.</param>
/// <param name="O">The inner product of readings, scaled.</param>
/// <param name="Measure">What O was divided by: the square of a norm in the user's units, over its scaled one.</param>
/// <param name="Names">How messages speak of the readings.</param>
internal sealed record ObservedForms(SparseMatrix C, LinearMap O, double Measure, ReadingNames Names)
{
    /// <summary>The unknown that each reading is; null where readings lie between nodes.</summary>
    public int[]? Unknowns { get; init; }

    /// <summary>C by its parts in space and in time; null unless sensors are read in time.</summary>
    public SensorMatrices? Sensors { get; init; }

    /// <summary>The cells on which nothing is read; null unless a region is observed.</summary>
    public Simplex[]? Outside { get; init; }
}
