using Morozov.Numerics.Algebra;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>
/// Continuous piecewise linear functions on a mesh, with a basis function φᵢ for each node. Places stay in the mesh's own unit;
/// measures and gradients are in metres.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="unit">The metres in one unit of the mesh.</param>
/// <param name="symmetry">The body that it stands for, whose measures all integrals take.</param>
internal sealed class P1Space(SimplexMesh mesh, double unit = 1, Symmetry symmetry = Symmetry.None)
{
    private int[]? _order;

    public SimplexMesh Mesh => mesh;

    public double Unit => unit;

    public int Size => mesh.NodeCount;

    public int Dimension => mesh.Dimension;

    /// <summary>∫ ∇u·∇v.</summary>
    public SparseMatrix Stiffness => field ??= Forms.Stiffness(this, null);

    /// <summary>∫ uv.</summary>
    public SparseMatrix Mass => field ??= Forms.Mass(this, mesh.Cells);

    public bool IsRevolved => symmetry != Symmetry.None;

    public double Volume => field > 0 ? field : field = Enumerable.Sum(mesh.Cells, Measure);

    public long Bytes => Stiffness.Bytes + Mass.Bytes + (24L * Size) + (16L * mesh.CellCount);

    /// <summary>An order of the nodes in which the matrices of this space are factorised with little fill.</summary>
    public int[] Order(CancellationToken cancellation) =>
        _order ??= NestedDissection.Order(Mass, Dissection.Directions(this, null), cancellation);

    public double Measure(Simplex simplex) => FlatMeasure(simplex) * MeanGirth(simplex);

    /// <summary>That of the simplex itself, not turned.</summary>
    public double FlatMeasure(Simplex simplex) => mesh.Measure(simplex) * (unit == 1 ? 1 : Math.Pow(unit, simplex.Count - 1));

    /// <summary>
    /// What turning multiplies a measure by at a corner: 2πr, or 4πr². Along a segment the second is replaced by the line that has the same
    /// integrals against both ends' basis functions, so that volumes and loads are exact.
    /// </summary>
    public double Girth(Simplex simplex, int corner)
    {
        var radius = unit * mesh.Nodes[simplex[corner]].X;
        return symmetry switch
        {
            Symmetry.Cylinder => 2 * Math.PI * radius,
            Symmetry.Sphere => 4 * Math.PI * ((radius * radius) - (simplex.Count == 1 ? 0 : Math.Pow(FlatMeasure(simplex), 2) / 6)),
            _ => 1,
        };
    }

    public double MeanGirth(Simplex simplex)
    {
        var sum = 0.0;
        for (var corner = 0; corner < simplex.Count && IsRevolved; corner++)
            sum += Girth(simplex, corner);
        return IsRevolved ? sum / simplex.Count : 1;
    }

    /// <summary>
    /// ∇φᵢ = normals[i] / determinant for each corner of a cell. The two are kept apart so that a form divides once.
    /// </summary>
    /// <returns>The determinant: d! times the cell's signed measure.</returns>
    public double Gradients(Simplex cell, Span<Position> normals)
    {
        Position Edge(int from, int to) => unit * (mesh.Nodes[cell[to]] - mesh.Nodes[cell[from]]);
        var up = new Position(0, 0, 1);
        switch (Dimension)
        {
            case 1:
                (normals[0], normals[1]) = (new(-1), new(1));
                break;
            case 2:
                (normals[0], normals[1], normals[2]) = (up.Cross(Edge(1, 2)), up.Cross(Edge(2, 0)), up.Cross(Edge(0, 1)));
                break;
            default:
                (normals[0], normals[1]) = (Edge(1, 3).Cross(Edge(1, 2)), Edge(0, 2).Cross(Edge(0, 3)));
                (normals[2], normals[3]) = (Edge(0, 3).Cross(Edge(0, 1)), Edge(0, 1).Cross(Edge(0, 2)));
                break;
        }

        return normals[1].Dot(Edge(0, 1));
    }

    /// <summary>The nodal values of a field, one slice for each time.</summary>
    public double[] Interpolate(Field values, ReadOnlySpan<double> times)
    {
        var nodal = new double[Size * times.Length];
        for (var i = 0; i < nodal.Length; i++)
            nodal[i] = values.At(mesh.Nodes[i % Size], times[i / Size]);
        return nodal;
    }

    /// <summary>Flags the nodes of some cells or facets.</summary>
    public bool[] Touched(IEnumerable<Simplex> simplices)
    {
        var touched = new bool[Size];
        foreach (var simplex in simplices)
        {
            for (var corner = 0; corner < simplex.Count; corner++)
                touched[simplex[corner]] = true;
        }

        return touched;
    }

    /// <summary>The nodes of some cells or facets, ascending.</summary>
    public int[] NodesOf(IEnumerable<Simplex> simplices) => Indices.Where(Touched(simplices), true);
}
