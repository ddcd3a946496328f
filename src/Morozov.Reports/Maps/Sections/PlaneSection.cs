using Morozov.Numerics.Meshes;
using OxyPlot;

namespace Morozov.Reports.Maps.Sections;

/// <summary>A mesh of triangles as it is.</summary>
public sealed class PlaneSection : Section
{
    public PlaneSection(SimplexMesh mesh, string? unit = null)
    {
        Axes = (AxisTitle(0, unit), AxisTitle(1, unit));
        Points.AddRange(mesh.Nodes.Select(node => new DataPoint(node.X, node.Y)));
        foreach (var (index, cell) in mesh.Cells.Index())
            Add(index, cell[0], cell[1], cell[2]);
    }

    public override double[] Sample(ReadOnlySpan<double> nodal) => nodal.ToArray();

    public override IEnumerable<Sighting> Locate(Position place) => [new(new DataPoint(place.X, place.Y), IsInSight: true)];

    public override IEnumerable<Side> Sides(IEnumerable<Simplex> facets) => facets.Select(facet => new Side(facet[0], facet[1]));
}
