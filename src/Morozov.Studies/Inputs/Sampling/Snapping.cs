using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Inputs.Sampling;

/// <summary>Recognises readings that were taken at nodes, or at the time steps, and then written with fewer digits.</summary>
internal static class Snapping
{
    /// <summary>Within this share of the local spacing, a reading is at its node whatever the rest of the file is like.</summary>
    private const double Tight = 1e-4;

    /// <summary>Rounding may not move a reading by more than this share of the local spacing.</summary>
    private const double Loose = 0.45;

    /// <summary>Mesh files are rounded too; some writers keep six digits.</summary>
    private const double MeshRounding = 1e-5;

    /// <summary>Rounding is assumed only if it explains this share of the file. Points of a fine grid come near nodes by chance.</summary>
    private const double Majority = 0.9;

    public static Place[] ToNodes(IReadOnlyList<Place> sensors, TriangleMesh mesh)
    {
        Place[] nodes = [.. Enumerable.Range(0, mesh.NodeCount).Select(node => Place.Of(mesh, node))];
        var shortestEdge = ShortestEdges(mesh);
        var tree = new NearestPlaces(nodes);
        var rounding = new Rounding(sensors.SelectMany(sensor => new[] { sensor.X, sensor.Y }));
        return Snap(sensors, sensor =>
        {
            var (node, distance) = tree.Nearest(sensor);
            var unit = new Place(rounding.UnitOf(sensor.X), rounding.UnitOf(sensor.Y)).Length;
            return new Match<Place>(nodes[node], distance, shortestEdge[node], unit + (MeshRounding * nodes[node].Length));
        });
    }

    public static double[] ToSteps(IReadOnlyList<double> clock, double[] times)
    {
        var rounding = new Rounding(clock);
        return Snap(clock, time =>
        {
            var after = Math.Clamp(Array.BinarySearch(times, time) is var found && found < 0 ? ~found : found, 1, times.Length - 1);
            var nearest = time - times[after - 1] < times[after] - time ? times[after - 1] : times[after];
            return new Match<double>(nearest, Math.Abs(time - nearest), times[after] - times[after - 1], rounding.UnitOf(time));
        });
    }

    /// <summary>Moves onto each target the nearest of the points that match it. The others stay, so points remain distinct.</summary>
    private static T[] Snap<T>(IReadOnlyList<T> points, Func<T, Match<T>> match) where T : struct
    {
        var matches = points.Select(match).Index().ToList();
        var rounded = matches.FindAll(pair => pair.Item.IsTight || pair.Item.IsRounded);
        var isRounded = rounded.DistinctBy(pair => pair.Item.Target).Count() >= Majority * points.Count;

        var snapped = points.ToArray();
        var accepted = isRounded ? rounded : matches.FindAll(pair => pair.Item.IsTight);
        foreach (var (index, nearest) in accepted.OrderBy(pair => pair.Item.Distance).DistinctBy(pair => pair.Item.Target))
            snapped[index] = nearest.Target;
        return snapped;
    }

    private static double[] ShortestEdges(TriangleMesh mesh)
    {
        var shortest = new double[mesh.NodeCount];
        Array.Fill(shortest, double.PositiveInfinity);
        for (var i = 0; i < mesh.Corners.Length; i++)
        {
            var (from, to) = (mesh.Corners[i], mesh.Corners[i % 3 == 2 ? i - 2 : i + 1]);
            var length = (Place.Of(mesh, to) - Place.Of(mesh, from)).Length;
            (shortest[from], shortest[to]) = (Math.Min(shortest[from], length), Math.Min(shortest[to], length));
        }

        return shortest;
    }

    private readonly record struct Match<T>(T Target, double Distance, double Spacing, double RoundingError)
    {
        public bool IsTight => Distance <= Tight * Spacing;

        public bool IsRounded => Distance <= Math.Min(RoundingError, Loose * Spacing);
    }
}
