using System.Collections.Immutable;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Equations;

/// <summary>
/// Between two bodies u jumps, and h times the jump flows from one to the other. <see cref="MeshSplit"/> gives them their own nodes.
/// </summary>
/// <param name="Facets">The facets of one body, and then as many of the other, which lie on them.</param>
/// <param name="Conductance">h, taken at each facet's centre.</param>
public sealed record ContactCondition(ImmutableArray<Simplex> Facets, Field Conductance) : BoundaryCondition(Facets)
{
    internal override Field Data => 0;

    internal override bool FixesLevel => false;

    /// <summary>∫ h[u][v].</summary>
    internal override SparseMatrix Outflow(P1Space space, CancellationToken cancellation)
    {
        var (mesh, near) = (space.Mesh, Facets[..(Facets.Length / 2)]);
        var twins = MeshSplit.Twins(mesh, near, Facets[(Facets.Length / 2)..]);
        var conductance = Conductance.Checked("conductance", space.Dimension, cancellation).AtCentres(mesh, near);
        if (!Conductance.IsLinear || conductance.Any(value => value <= 0))
            throw new InputException("A contact's conductance must be positive, and may not follow u.");
        var sum = new SparseBuilder(space.Size, space.Size, 4 * near.Length * space.Dimension * space.Dimension);
        var local = new double[space.Dimension * space.Dimension];
        foreach (var (index, facet) in near.Index())
        {
            Forms.LocalMass(space, facet, conductance[index], local);
            for (var entry = 0; entry < local.Length; entry++)
            {
                var (i, j) = (entry / facet.Count, entry % facet.Count);
                sum.Add(facet[i], facet[j], local[entry]);
                sum.Add(facet[i], twins[index][j], -local[entry]);
                sum.Add(twins[index][i], facet[j], -local[entry]);
                sum.Add(twins[index][i], twins[index][j], local[entry]);
            }
        }

        return sum.Build();
    }
}
