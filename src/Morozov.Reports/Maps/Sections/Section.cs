using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using OxyPlot;

namespace Morozov.Reports.Maps.Sections;

/// <summary>Where a place of the mesh shows in a section. It is out of sight if it lies behind the surface or off the plane.</summary>
public readonly record struct Sighting(DataPoint Point, bool IsInSight);

/// <summary>A flat picture of a mesh of any dimension: counter-clockwise triangles, on which nodal values stay linear.</summary>
public abstract class Section
{
    private protected Section()
    {
    }

    public List<DataPoint> Points { get; } = [];

    /// <summary>Three indices into <see cref="Points"/> for each triangle.</summary>
    public List<int> Corners { get; } = [];

    /// <summary>The titles of the two axes; empty for an axis that stands for nothing.</summary>
    public (string Across, string Up) Axes { get; private protected init; } = ("", "");

    public int TriangleCount => Corners.Count / 3;

    /// <summary>Whether a cell's polygon may be split into triangles, along lines that are no edges of the mesh.</summary>
    private protected virtual bool SplitsCells => false;

    /// <summary>The cell of the mesh that each triangle shows.</summary>
    private protected List<int> Cells { get; } = [];

    public static string AxisTitle(int axis, string? unit) => unit is null ? $"{"xyz"[axis]}" : $"{"xyz"[axis]} ({unit})";

    /// <summary>The values at <see cref="Points"/> of a function given at the mesh's nodes.</summary>
    public abstract double[] Sample(ReadOnlySpan<double> nodal);

    public abstract IEnumerable<Sighting> Locate(Position place);

    /// <summary>The triangles that show some cells or facets.</summary>
    public virtual IEnumerable<int> Triangles(IEnumerable<int> cells, IEnumerable<Simplex> facets)
    {
        var chosen = cells.ToHashSet();
        return Enumerable.Range(0, TriangleCount).Where(triangle => chosen.Contains(Cells[triangle]));
    }

    /// <summary>The lines that show some facets.</summary>
    public abstract IEnumerable<Side> Sides(IEnumerable<Simplex> facets);

    /// <summary>The rim of the observed cells, and the lines of the observed facets.</summary>
    public IEnumerable<Side> ObservedSides(ObservedMesh domain) => Border(Triangles(domain.Cells, [])).Concat(Sides(domain.Facets));

    /// <summary>The sides that no other triangle of a set shares; by default, of all.</summary>
    public List<Side> Border(IEnumerable<int>? triangles = null)
    {
        var sides = new HashSet<Side>();
        foreach (var side in (triangles ?? Enumerable.Range(0, TriangleCount)).SelectMany(SidesOf))
        {
            if (!sides.Remove(new Side(side.To, side.From)))
                sides.Add(side);
        }

        return [.. sides];
    }

    /// <summary>How far a triangle is turned from the light, from 0 to 1.</summary>
    internal virtual double Shade(int triangle) => 0;

    /// <summary>The edges of the cells, each once.</summary>
    internal IEnumerable<Side> Wires()
    {
        var all = Enumerable.Range(0, TriangleCount);
        var sides = SplitsCells ? all.GroupBy(triangle => Cells[triangle]).SelectMany(Border) : all.SelectMany(SidesOf);
        return sides.Where(side => side.From < side.To);
    }

    internal IEnumerable<Side> SidesOf(int triangle)
    {
        var (a, b, c) = (Corners[3 * triangle], Corners[(3 * triangle) + 1], Corners[(3 * triangle) + 2]);
        return [new(a, b), new(b, c), new(c, a)];
    }

    /// <summary>Twice the area, which is negative if the corners run clockwise.</summary>
    private protected double Turn(int a, int b, int c) =>
        ((Points[b].X - Points[a].X) * (Points[c].Y - Points[a].Y)) - ((Points[c].X - Points[a].X) * (Points[b].Y - Points[a].Y));

    private protected void Add(int cell, int a, int b, int c)
    {
        Corners.AddRange(a, b, c);
        Cells.Add(cell);
    }
}
