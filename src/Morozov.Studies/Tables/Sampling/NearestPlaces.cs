using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>A k-d tree, held as an order of the places: the middle of each range splits it along its longest side.</summary>
internal sealed class NearestPlaces
{
    private readonly IReadOnlyList<Position> _places;
    private readonly int[] _order;
    private readonly byte[] _axes;

    public NearestPlaces(IReadOnlyList<Position> places)
    {
        _places = places;
        _order = [.. Enumerable.Range(0, places.Count)];
        _axes = new byte[places.Count];
        Split(0, places.Count, new double[places.Count]);
    }

    /// <summary>The indices of the places, with neighbours in space mostly close together.</summary>
    public IReadOnlyList<int> Order => _order;

    public (int Index, double Distance) Nearest(Position target) => Nearest(target, 1)[0];

    /// <summary>Up to that many places, nearest first.</summary>
    public List<(int Index, double Distance)> Nearest(Position target, int count)
    {
        var found = new List<(int Index, double Distance)>(count + 1);
        Search(0, _order.Length, target, count, found);
        return found;
    }

    private void Split(int start, int end, double[] keys)
    {
        if (end - start < 2)
            return;
        var (low, high) = Geometry.Bounds(Enumerable.Range(start, end - start).Select(i => _places[_order[i]]));
        var (middle, size) = ((start + end) / 2, high - low);
        _axes[middle] = (byte)(size.Z > Math.Max(size.X, size.Y) ? 2 : size.X >= size.Y ? 0 : 1);
        for (var i = start; i < end; i++)
            keys[i] = _places[_order[i]][_axes[middle]];
        Array.Sort(keys, _order, start, end - start);
        Split(start, middle, keys);
        Split(middle + 1, end, keys);
    }

    private void Search(int start, int end, Position target, int count, List<(int Index, double Distance)> found)
    {
        if (start == end)
            return;
        var middle = (start + end) / 2;
        var step = target - _places[_order[middle]];
        var (distance, rank) = (step.Length, found.Count);
        while (rank > 0 && found[rank - 1].Distance > distance)
            rank--;
        found.Insert(rank, (_order[middle], distance));
        if (found.Count > count)
            found.RemoveAt(count);

        var offset = step[_axes[middle]];
        var (near, far) = offset < 0 ? ((start, middle), (middle + 1, end)) : ((middle + 1, end), (start, middle));
        Search(near.Item1, near.Item2, target, count, found);
        if (found.Count < count || Math.Abs(offset) < found[^1].Distance)
            Search(far.Item1, far.Item2, target, count, found);
    }
}
