namespace Morozov.Numerics.Meshes.Reading.Cells;

/// <summary>The nodes of a file, and those that splitting adds. Elements that share an edge or a face get the same node on it.</summary>
internal sealed class SplitNodes(IEnumerable<Position> given, Action<int> admit)
{
    private readonly Dictionary<Simplex, int> _onSide = [];
    private readonly Dictionary<Position, int> _inside = [];

    public List<Position> Places { get; } = [.. given];

    public Position this[int node] => Places[node];

    public void Declare(ReadOnlySpan<int> corners, int middle) => _onSide.TryAdd(Simplex.Sorted(corners), middle);

    /// <summary>The node in the middle of an edge, a face or a body. If there is none yet, it is made at this place.</summary>
    public int Middle(ReadOnlySpan<int> corners, Position place)
    {
        // A body is known by its place, since a file may list it once for each of its groups.
        var isNew = corners.Length <= 4 ? _onSide.TryAdd(Simplex.Sorted(corners), Places.Count) : _inside.TryAdd(place, Places.Count);
        if (!isNew)
            return corners.Length <= 4 ? _onSide[Simplex.Sorted(corners)] : _inside[place];
        Places.Add(place);
        admit(Places.Count);
        return Places.Count - 1;
    }

    public Position Mean(ReadOnlySpan<int> nodes)
    {
        var sum = default(Position);
        foreach (var node in nodes)
            sum += Places[node];
        return 1.0 / nodes.Length * sum;
    }
}
