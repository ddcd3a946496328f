using System.Collections.Immutable;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Observations;

/// <summary>u on a part Γ of the boundary. With a known flux there, this is the paper's Cauchy problem (34).</summary>
/// <param name="facets">Facets of the outline, each with its nodes ascending.</param>
public sealed class BoundaryObservation(ImmutableArray<Simplex> facets) : NodalObservation
{
    internal override ReadingRows Discretise(P1Space space, TimeGrid? time)
    {
        var wanted = facets.ToHashSet();
        var observed = space.Mesh.Outline.Where(wanted.Contains).ToList();
        return wanted.Count > 0 && observed.Count == wanted.Count
            ? On(observed, space, time)
            : throw new InputException("The observed boundary must be one or more facets of the mesh's outline.");
    }
}
