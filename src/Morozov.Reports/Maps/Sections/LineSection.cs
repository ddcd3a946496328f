using Morozov.Numerics.Meshes;
using OxyPlot;

namespace Morozov.Reports.Maps.Sections;

/// <summary>A mesh of segments drawn out upwards: over time, or else into a plain bar. It samples all times at once.</summary>
public sealed class LineSection : Section
{
    /// <summary>A picture has no room for more time levels.</summary>
    private const int MostRows = 400;

    /// <summary>Over time, a place is a row of so many marks.</summary>
    private const int Marks = 8;

    private readonly int _nodes;
    private readonly int[] _levels;
    private readonly bool _isBar;

    /// <param name="times">Empty for a bar.</param>
    public LineSection(SimplexMesh mesh, IReadOnlyList<double> times, string? unit = null)
    {
        (_nodes, _isBar) = (mesh.NodeCount, times.Count == 0);
        Axes = (AxisTitle(0, unit), _isBar ? "" : unit is null ? "t" : "t (s)");
        var rows = Math.Clamp(times.Count, 2, MostRows);
        _levels = [.. Enumerable.Range(0, rows).Select(row => _isBar ? 0 : row * (times.Count - 1) / (rows - 1))];
        for (var row = 0; row < rows; row++)
        {
            Points.AddRange(mesh.Nodes.Select(node => new DataPoint(node.X, _isBar ? row : times[_levels[row]])));
            for (var cell = 0; row > 0 && cell < mesh.CellCount; cell++)
            {
                var (left, right) = ((row * _nodes) + mesh.Cells[cell][0], (row * _nodes) + mesh.Cells[cell][1]);
                Add(cell, left - _nodes, right - _nodes, right);
                Add(cell, left - _nodes, right, left);
            }
        }
    }

    private protected override bool SplitsCells => true;

    public override double[] Sample(ReadOnlySpan<double> nodal)
    {
        var values = new double[Points.Count];
        for (var row = 0; row < _levels.Length; row++)
            nodal.Slice(_levels[row] * _nodes, _nodes).CopyTo(values.AsSpan(row * _nodes));
        return values;
    }

    public override IEnumerable<Sighting> Locate(Position place)
    {
        var count = _isBar ? 1 : Marks;
        return Enumerable.Range(0, count).Select(mark =>
            new Sighting(new DataPoint(place.X, double.Lerp(Points[0].Y, Points[^1].Y, (mark + 0.5) / count)), IsInSight: true));
    }

    public override IEnumerable<Side> Sides(IEnumerable<Simplex> facets) => facets.SelectMany(facet =>
        Enumerable.Range(0, _levels.Length - 1).Select(row => new Side((row * _nodes) + facet[0], ((row + 1) * _nodes) + facet[0])));
}
