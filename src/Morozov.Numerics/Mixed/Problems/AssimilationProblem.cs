using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Problems;

/// <summary>
/// One of the paper's problems on a plane mesh: a <see cref="Problems.Model"/> with L = 1. Nodal vectors have one value for each
/// node, and one such slice after another for each of <see cref="Times"/>. Instances are immutable.
/// </summary>
public abstract class AssimilationProblem
{
    private protected AssimilationProblem(TriangleMesh mesh, Model model) => (Mesh, Model) = (mesh, model);

    /// <summary>The mesh of the domain.</summary>
    public TriangleMesh Mesh { get; }

    /// <summary>The times of the slices; empty for a steady problem.</summary>
    public virtual ReadOnlySpan<double> Times => [];

    /// <summary>The length of a nodal vector.</summary>
    public int Size => Model.Discretisation.Size;

    internal Model Model { get; }

    /// <summary>The nodal values of a function of x, y and t. A steady problem has t = 0.</summary>
    public double[] Interpolate(Func<double, double, double, double> field)
    {
        ArgumentNullException.ThrowIfNull(field);
        return Model.Interpolate(InPlane(field));
    }

    /// <summary>The L² norm of a nodal vector on the observed set. Values at other nodes are ignored.</summary>
    public double ObservedNorm(ReadOnlySpan<double> values) => Model.Discretisation.NormOf(Model.ReadingsAtNodes(values));

    internal static Field InPlane(Func<double, double, double, double> field) => new((place, time) => field(place.X, place.Y, time));

    private protected static Model InRegion(
        TriangleMesh mesh, ReadOnlySpan<int> observedTriangles, TimeGrid? time, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        return new Model(new Equation(mesh.Simplices) { Time = time }, new RegionObservation([.. observedTriangles]), 1, 0, cancellation);
    }
}
