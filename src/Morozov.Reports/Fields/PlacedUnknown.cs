using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Reports.Text;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using static System.FormattableString;

namespace Morozov.Reports.Fields;

/// <param name="Sd">Null unless deviations were asked for.</param>
public sealed record ProfilePoint(double At, double Value, double? Sd);

/// <summary>An unknown along one coordinate, with a line for each connected piece of its place.</summary>
/// <param name="Across">What the coordinate is, with its unit.</param>
public sealed record UnknownProfile(string Across, IReadOnlyList<IReadOnlyList<ProfilePoint>> Lines);

/// <summary>An unknown input on its boundary or region, for pictures and files.</summary>
public sealed class PlacedUnknown
{
    private readonly ScenarioField _field;
    private readonly Dictionary<int, int> _slots;

    private PlacedUnknown(ScenarioField field, FoundUnknown found) =>
        (_field, Found, _slots) = (field, found, found.Nodes.Index().ToDictionary(node => node.Item, node => node.Index));

    public FoundUnknown Found { get; }

    public string Title => Found.Kind switch
    {
        UnknownKind.Initial => "initial u",
        UnknownKind.Value => $"u on {Found.Name}",
        _ => $"{Found.Kind.ToName()}, {Found.Name}",
    };

    public string? ValueUnit => _field.Units.Of(Found.Kind switch
    {
        UnknownKind.Flux => UnitKind.Flux,
        UnknownKind.Source => UnitKind.Source,
        _ => UnitKind.Value,
    });

    /// <summary>Its name in a file. The kind keeps it apart from the other quantities, whatever the user called it.</summary>
    public string Column => Found.Kind == UnknownKind.Initial ? "initial" : $"{Found.Kind.ToName()}_{Found.Name}";

    /// <summary>The mesh, with the unknown's cells or facets in place of the observed ones.</summary>
    public ObservedMesh Place => field ??= Found.Kind is UnknownKind.Flux or UnknownKind.Value
        ? new(Mesh, [], [.. Mesh.Outline.Where(Covers)]) { Unit = Unit }
        : new(Mesh, [.. Enumerable.Range(0, Mesh.CellCount).Where(cell => Covers(Mesh.Cells[cell]))], []) { Unit = Unit };

    private SimplexMesh Mesh => _field.Domain.Mesh;

    private string? Unit => _field.Domain.Unit;

    public static List<PlacedUnknown> Of(ScenarioField values) => [.. values.Unknowns.Select(found => new PlacedUnknown(values, found))];

    /// <summary>Its values or its deviations at one time, on every node of the mesh: NaN off its place.</summary>
    public double[] Spread(double[] values, int step)
    {
        var nodal = new double[Mesh.NodeCount];
        Array.Fill(nodal, double.NaN);
        foreach (var (node, slot) in _slots)
            nodal[node] = values[(step * _slots.Count) + slot];
        return nodal;
    }

    /// <summary>An end of a bar over time; a stretch of a bar, or a boundary in 2D, along its length. Null for any other place.</summary>
    public UnknownProfile? Profile(int step)
    {
        ProfilePoint Point(double at, int node, int level)
        {
            var index = (level * _slots.Count) + _slots[node];
            return new(at, Found.Values[index], Found.Deviations?[index]);
        }

        if (Mesh.Dimension == 1 && Place.Cells.IsEmpty && _field.Times.Length > 0)
        {
            var histories = Found.Nodes.Select(node => _field.Times.Select((time, level) => Point(time, node, level)).ToList());
            return new("t".In(_field.Units.Of(UnitKind.Time)), [.. histories]);
        }

        if (Mesh.Dimension == 1)
        {
            var pieces = Place.Cells.IsEmpty
                ? Found.Nodes.Select(node => new List<int> { node })
                : Chains([.. Place.Cells.Select(cell => new Side(Mesh.Cells[cell][0], Mesh.Cells[cell][1]))]);
            var lines = pieces.Select(piece => piece.ConvertAll(node => Point(Mesh.Nodes[node].X, node, step)));
            return new(Section.AxisTitle(0, Unit), [.. lines]);
        }

        if (Mesh.Dimension > 2 || Place.Facets.IsEmpty)
            return null;
        var chains = Chains(new PlaneSection(Mesh).Border().FindAll(side => _slots.ContainsKey(side.From) && _slots.ContainsKey(side.To)));
        var (distance, start) = (0.0, Mesh.Nodes[chains[0][0]]);
        double Walk(List<int> chain, int i) => distance += (Mesh.Nodes[chain[i]] - Mesh.Nodes[chain[Math.Max(0, i - 1)]]).Length;
        return new(
            Invariant($"distance from ({start.X:g4}, {start.Y:g4}){(Unit is null ? "" : $" in {Unit}")}, part on the left"),
            [.. chains.Select(chain => chain.Select((node, i) => Point(Walk(chain, i), node, step)).ToList())]);
    }

    /// <summary>Open chains are begun at their ends, so that each comes whole.</summary>
    private static List<List<int>> Chains(List<Side> sides)
    {
        var reached = sides.Select(side => side.To).ToHashSet();
        return MeshLoops.Chain(sides.OrderBy(side => reached.Contains(side.From)).ThenBy(side => side.From));
    }

    private bool Covers(Simplex simplex) => Array.TrueForAll(simplex.ToArray(), _slots.ContainsKey);
}
