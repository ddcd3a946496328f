using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>Recognises readings that were taken at nodes, or at the time steps, and then written with fewer digits.</summary>
internal sealed class Snapping(SimplexMesh mesh, int observedNodes)
{
    /// <summary>Within this share of the local spacing, a reading is at its node whatever the rest of the file is like.</summary>
    private const double Tight = 1e-4;

    /// <summary>Digits coarser than this share of the local spacing are exact: 0.1, 0.2, 0.3 are not rounded sixteenths.</summary>
    private const double CoarsestUnit = 0.5;

    /// <summary>Mesh files are rounded too; some writers keep six digits.</summary>
    private const double MeshRounding = 1e-5;

    /// <summary>A mesh far from the origin must have kept more digits, or it would have lost its shape.</summary>
    private const double LargestMeshRounding = 0.01;

    /// <summary>Rounding is assumed only if it explains this share of the file. Points of a fine grid come near nodes by chance.</summary>
    private const double Majority = 0.9;

    private readonly NearestPlaces _tree = new(mesh.Nodes);

    /// <summary>The shortest edge at each node.</summary>
    public double[] Spacing { get; } = ShortestEdges(mesh);

    public static double[] ToSteps(IReadOnlyList<double> clock, double[] times)
    {
        var rounding = new Rounding(clock);
        return Snap(clock, times.Length, time =>
        {
            var after = Math.Clamp(Array.BinarySearch(times, time) is var found && found < 0 ? ~found : found, 1, times.Length - 1);
            var nearest = time - times[after - 1] < times[after] - time ? times[after - 1] : times[after];
            return new Match<double>(nearest, Math.Abs(time - nearest), times[after] - times[after - 1], rounding.UnitOf(time));
        });
    }

    public Position[] ToNodes(IReadOnlyList<Position> sensors)
    {
        var rounding = new Rounding(sensors.SelectMany(sensor => new[] { sensor.X, sensor.Y, sensor.Z }));
        return Snap(sensors, observedNodes, sensor =>
        {
            var node = _tree.Nearest(sensor).Index;
            var step = sensor - mesh.Nodes[node];
            var distance = Math.Max(Math.Abs(step.X), Math.Max(Math.Abs(step.Y), Math.Abs(step.Z)));
            var unit = Math.Max(rounding.UnitOf(sensor.X), Math.Max(rounding.UnitOf(sensor.Y), rounding.UnitOf(sensor.Z)));
            var meshUnit = Math.Min(MeshRounding * mesh.Nodes[node].Length, LargestMeshRounding * Spacing[node]);
            return new Match<Position>(mesh.Nodes[node], distance, Spacing[node], Math.Max(unit, meshUnit));
        });
    }

    /// <summary>Moves onto each target the nearest of the points that match it. The others stay, so points remain distinct.</summary>
    private static T[] Snap<T>(IReadOnlyList<T> points, int wanted, Func<T, Match<T>> match) where T : struct
    {
        var matches = points.Select(match).Index().ToList();
        var rounded = matches.FindAll(pair => pair.Item.IsTight || pair.Item.IsRounded);
        var targets = rounded.DistinctBy(pair => pair.Item.Target).Count();

        // A handful of points can all be near nodes by chance.
        var isRounded = targets >= Majority * points.Count && 2 * targets > wanted;

        var snapped = points.ToArray();
        var accepted = isRounded ? rounded : matches.FindAll(pair => pair.Item.IsTight);
        foreach (var (index, nearest) in accepted.OrderBy(pair => pair.Item.Distance).DistinctBy(pair => pair.Item.Target))
            snapped[index] = nearest.Target;
        return snapped;
    }

    private static double[] ShortestEdges(SimplexMesh mesh)
    {
        var shortest = new double[mesh.NodeCount];
        Array.Fill(shortest, double.PositiveInfinity);
        foreach (var cell in mesh.Cells)
        {
            for (var corner = 0; corner < cell.Count; corner++)
            {
                for (var step = 1; step < cell.Count; step++)
                {
                    var length = (mesh.Nodes[cell[(corner + step) % cell.Count]] - mesh.Nodes[cell[corner]]).Length;
                    shortest[cell[corner]] = Math.Min(shortest[cell[corner]], length);
                }
            }
        }

        return shortest;
    }

    private readonly record struct Match<T>(T Target, double Distance, double Spacing, double Unit)
    {
        public bool IsTight => Distance <= Tight * Spacing;

        /// <summary>Even truncation moves a number by less than a whole unit: 0.06 is not a rounded 0.05.</summary>
        public bool IsRounded => Unit <= CoarsestUnit * Spacing && Distance < 0.999 * Unit;
    }
}
