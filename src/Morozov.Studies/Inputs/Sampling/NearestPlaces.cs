namespace Morozov.Studies.Inputs.Sampling;

/// <summary>A k-d tree, held as an order of the places: the middle of each range splits it along its longer side.</summary>
internal sealed class NearestPlaces
{
    private readonly IReadOnlyList<Place> _places;
    private readonly int[] _order;
    private readonly bool[] _splitsX;

    public NearestPlaces(IReadOnlyList<Place> places)
    {
        _places = places;
        _order = [.. Enumerable.Range(0, places.Count)];
        _splitsX = new bool[places.Count];
        Split(0, places.Count, new double[places.Count]);
    }

    /// <summary>The indices of the places, with neighbours in the plane mostly close together.</summary>
    public IReadOnlyList<int> Order => _order;

    public (int Index, double Distance) Nearest(Place target) => Nearest(target, 1)[0];

    /// <summary>Up to that many places, nearest first.</summary>
    public List<(int Index, double Distance)> Nearest(Place target, int count)
    {
        var found = new List<(int Index, double Distance)>(count + 1);
        Search(0, _order.Length, target, count, found);
        return found;
    }

    private void Split(int start, int end, double[] keys)
    {
        if (end - start < 2)
            return;
        Place low = _places[_order[start]], high = low;
        for (var i = start; i < end; i++)
        {
            var (x, y) = _places[_order[i]];
            (low, high) = (new Place(Math.Min(low.X, x), Math.Min(low.Y, y)), new Place(Math.Max(high.X, x), Math.Max(high.Y, y)));
        }

        var middle = (start + end) / 2;
        _splitsX[middle] = high.X - low.X >= high.Y - low.Y;
        for (var i = start; i < end; i++)
            keys[i] = _splitsX[middle] ? _places[_order[i]].X : _places[_order[i]].Y;
        Array.Sort(keys, _order, start, end - start);
        Split(start, middle, keys);
        Split(middle + 1, end, keys);
    }

    private void Search(int start, int end, Place target, int count, List<(int Index, double Distance)> found)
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

        var offset = _splitsX[middle] ? step.X : step.Y;
        var (near, far) = offset < 0 ? ((start, middle), (middle + 1, end)) : ((middle + 1, end), (start, middle));
        Search(near.Item1, near.Item2, target, count, found);
        if (found.Count < count || Math.Abs(offset) < found[^1].Distance)
            Search(far.Item1, far.Item2, target, count, found);
    }
}
