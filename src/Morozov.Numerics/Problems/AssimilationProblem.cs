using Morozov.Numerics.Meshes;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Problems;

/// <summary>
/// Find u with Bu = ℓ (an equation) and Cu = f (an observation), in P1 elements. Nodal vectors have one value for each node,
/// and one such slice after another for each of <see cref="Times"/>. Instances are immutable.
/// </summary>
public abstract class AssimilationProblem
{
    private protected AssimilationProblem(TriangleMesh mesh, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        Elements = new Elements(mesh, cancellation);
    }

    /// <summary>The mesh of the domain.</summary>
    public TriangleMesh Mesh => Elements.Mesh;

    /// <summary>The times of the slices; empty for a steady problem.</summary>
    public virtual ReadOnlySpan<double> Times => [];

    /// <summary>The length of a nodal vector.</summary>
    public int Size => Elements.NodeCount * Math.Max(1, Times.Length);

    internal Elements Elements { get; }

    internal abstract Discretisation Forms { get; }

    /// <summary>The nodal values of a function of x, y and t. A steady problem has t = 0.</summary>
    public double[] Interpolate(Func<double, double, double, double> field)
    {
        ArgumentNullException.ThrowIfNull(field);
        var values = new double[Size];
        for (var slice = 0; slice < Math.Max(1, Times.Length); slice++)
            Elements.Interpolate(field, Times.IsEmpty ? 0 : Times[slice], new Span<double>(values)[(slice * Elements.NodeCount)..]);
        return values;
    }

    /// <summary>The L² norm of a nodal vector on the observed set. Values at other nodes are ignored.</summary>
    public double ObservedNorm(ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Size);
        var observed = new double[Size];
        foreach (var i in Forms.Observed)
            observed[i] = values[i];
        return Forms.Observation.Norm(observed);
    }

    /// <summary>Every unknown's coordinate along each of the directions across which the domain may be cut.</summary>
    internal double[][] Directions()
    {
        double[][] directions = new double[Times.IsEmpty ? 6 : 7][];
        for (var k = 0; k < directions.Length; k++)
        {
            double cos = k < 6 ? Math.Cos(k * Math.PI / 6) : 0, sin = k < 6 ? Math.Sin(k * Math.PI / 6) : 0, time = k < 6 ? 0 : 1;
            directions[k] = Interpolate((x, y, t) => (cos * x) + (sin * y) + (time * t));
        }

        return directions;
    }

    /// <summary>∫ source × v for every unknown's basis function v.</summary>
    internal virtual void AddSource(Func<double, double, double, double> source, double[] load) => Elements.AddLoad(source, 0, 1, load);

    /// <summary>∫ flux × v along the observed boundary.</summary>
    internal virtual void AddFlux(Func<double, double, double, double> flux, double[] load) =>
        throw new InputException("A flux belongs to a Cauchy problem. Remove it, or observe a boundary.");

    /// <summary>The nodes that carry the Dirichlet modes of a projector, or null if the problem has no such projector.</summary>
    internal virtual int[]? ModeNodes(bool unobservedOnly) => null;

    /// <summary>Splits the triangles into the observed ones and the others.</summary>
    private protected (int[] Inside, int[] Outside) Partition(ReadOnlySpan<int> observedTriangles)
    {
        if (observedTriangles.IsEmpty)
            throw new InputException("The observed region has no triangle. Enlarge it, or refine the mesh.");
        var inside = new bool[Mesh.TriangleCount];
        foreach (var triangle in observedTriangles)
        {
            if ((uint)triangle >= inside.Length)
                throw new ArgumentOutOfRangeException(nameof(observedTriangles), triangle, "The mesh has no such triangle.");
            inside[triangle] = true;
        }

        return (Indices.Where(inside, true), Indices.Where(inside, false));
    }
}
