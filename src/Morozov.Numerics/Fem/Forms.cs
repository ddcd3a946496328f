using Morozov.Numerics.Algebra;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>The matrices of bilinear forms a(u, v), with a row for each v. A weight has one value for each simplex; null is 1.</summary>
internal static class Forms
{
    /// <summary>∫ w uv over cells, or over facets for a trace.</summary>
    public static SparseMatrix Mass(P1Space space, IReadOnlyList<Simplex> simplices, double[]? weight = null) =>
        Assemble(space, simplices, (index, simplex, local) => LocalMass(space, simplex, weight?[index] ?? 1, local));

    /// <summary>
    /// On a simplex S of k corners, ∫ φᵢφⱼ = |S|(1 + δᵢⱼ)/(k(k + 1)). A girth g that is linear multiplies that by (Σg + gᵢ + gⱼ)/(k + 2).
    /// </summary>
    public static void LocalMass(P1Space space, Simplex simplex, double weight, double[] local)
    {
        var k = simplex.Count;
        var share = weight * space.FlatMeasure(simplex) / (k * (k + 1));
        for (var entry = 0; entry < k * k; entry++)
        {
            local[entry] = entry % (k + 1) == 0 ? 2 * share : share;
            if (space.IsRevolved)
                local[entry] *= ((k * space.MeanGirth(simplex)) + space.Girth(simplex, entry / k) + space.Girth(simplex, entry % k))
                    / (k + 2);
        }
    }

    /// <summary>∫ w ∇u·∇v.</summary>
    public static SparseMatrix Stiffness(P1Space space, double[]? weight) => Assemble(space, space.Mesh.Cells, (index, cell, local) =>
    {
        Span<Position> normals = stackalloc Position[4];
        var scale = (weight?[index] ?? 1) * space.MeanGirth(cell) / (Factorial(space.Dimension) * Math.Abs(space.Gradients(cell, normals)));
        for (int i = 0, entry = 0; i < cell.Count; i++)
        {
            for (var j = 0; j < cell.Count; j++)
                local[entry++] = scale * normals[i].Dot(normals[j]);
        }
    });

    /// <summary>∫ (β·∇u) v, with one β for each cell.</summary>
    public static SparseMatrix Advection(P1Space space, Position[] velocity) => Assemble(space, space.Mesh.Cells, (index, cell, local) =>
    {
        Span<Position> normals = stackalloc Position[4];
        var scale = space.Measure(cell) / (cell.Count * space.Gradients(cell, normals));
        for (var entry = 0; entry < cell.Count * cell.Count; entry++)
            local[entry] = scale * velocity[index].Dot(normals[entry % cell.Count]);
    });

    /// <summary>
    /// The two halves of the streamline-upwind Petrov-Galerkin term Σ ∫ τ(b·∇v) × residual, where b = ρβ in each cell. With
    /// h = 2|b|/Σ|b·∇φᵢ| the cell's length along the flow and Pe = |b|h/2κ, τ = (coth Pe − 1/Pe) h/2|b| is exact at the nodes in 1D.
    /// </summary>
    /// <returns>∫ τ b·∇v with a column for each cell; and β·∇u with a row for each.</returns>
    public static (SparseMatrix Tests, SparseMatrix Slopes) Streamlines(
        P1Space space, Position[] velocity, double[] capacity, double[] conductivity)
    {
        var (cells, entries) = (space.Mesh.Cells, checked((space.Dimension + 1) * space.Mesh.CellCount));
        var (tests, slopes) = (new SparseBuilder(space.Size, cells.Length, entries), new SparseBuilder(cells.Length, space.Size, entries));
        var normals = new Position[4];
        for (var index = 0; index < cells.Length; index++)
        {
            var (cell, b, determinant) = (cells[index], capacity[index] * velocity[index], space.Gradients(cells[index], normals));
            var along = Array.ConvertAll(normals[..cell.Count], normal => b.Dot(normal) / determinant);
            var crossing = along.Sum(Math.Abs);
            var peclet = b.Dot(b) / (crossing * conductivity[index]);
            var tau = crossing > 0 ? (peclet < 1e-3 ? peclet / 3 : (1 / Math.Tanh(peclet)) - (1 / peclet)) / crossing : 0;
            for (var corner = 0; corner < cell.Count; corner++)
            {
                tests.Add(cell[corner], index, tau * space.Measure(cell) * along[corner]);
                slopes.Add(index, cell[corner], along[corner] / capacity[index]);
            }
        }

        return (tests.Build(), slopes.Build());
    }

    /// <summary>The mean of wu over each cell.</summary>
    public static SparseMatrix CellMeans(SimplexMesh mesh, double[] weight)
    {
        var means = new SparseBuilder(mesh.CellCount, mesh.NodeCount, checked((mesh.Dimension + 1) * mesh.CellCount));
        foreach (var (index, cell) in mesh.Cells.Index())
            Array.ForEach(cell.ToArray(), node => means.Add(index, node, weight[index] / cell.Count));
        return means.Build();
    }

    /// <summary>Σ |F| [∇u]·[∇v] / (distance of the two cells' centres) over inner facets F: P1's stand-in for ∫ ∇²u : ∇²v.</summary>
    public static SparseMatrix Bending(P1Space space)
    {
        var (mesh, corners) = (space.Mesh, space.Dimension + 1);
        var inner = Adjacency.Of(mesh.Cells, space.Size).Where(shared => shared.Second >= 0).ToList();
        var matrix = new SparseBuilder(space.Size, space.Size, checked(inner.Count * (corners + 1) * (corners + 1)));
        Position[] normals = new Position[4], jumps = new Position[corners + 1];
        var nodes = new List<int>();
        foreach (var (facet, first, second) in inner)
        {
            nodes.Clear();
            Array.Clear(jumps);
            AddGradients(mesh.Cells[first], 1);
            AddGradients(mesh.Cells[second], -1);
            var weight = space.Measure(facet) / (space.Unit * (mesh.Centre(mesh.Cells[first]) - mesh.Centre(mesh.Cells[second])).Length);
            for (var i = 0; i < nodes.Count; i++)
            {
                for (var j = 0; j < nodes.Count; j++)
                    matrix.Add(nodes[i], nodes[j], weight * jumps[i].Dot(jumps[j]));
            }
        }

        return matrix.Build();

        void AddGradients(Simplex cell, int sign)
        {
            var determinant = space.Gradients(cell, normals);
            for (var corner = 0; corner < corners; corner++)
            {
                if (!nodes.Contains(cell[corner]))
                    nodes.Add(cell[corner]);
                jumps[nodes.IndexOf(cell[corner])] += sign / determinant * normals[corner];
            }
        }
    }

    private static int Factorial(int dimension) => dimension == 3 ? 6 : dimension;

    /// <summary>Sums the matrices that <paramref name="element"/> writes, row by row, for each simplex and its index.</summary>
    private static SparseMatrix Assemble(P1Space space, IReadOnlyList<Simplex> simplices, Action<int, Simplex, double[]> element) =>
        ElementSum.Of(space.Size, simplices, element);
}
