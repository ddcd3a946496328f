using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Observations;

/// <summary>An observation on a mesh: a row in space for each sensor or observed node, and the row and the time of each reading.</summary>
/// <param name="places">Takes one level's nodes to the sensors, or to the observed nodes.</param>
/// <param name="time">The time levels.</param>
/// <param name="readings">Null if every place is read at every level.</param>
internal sealed class ReadingRows(SparseMatrix places, TimeGrid? time, IReadOnlyList<PointReading>? readings = null)
{
    public SparseMatrix Places => places;

    /// <summary>In the order of a measurement's values. <see cref="PointReading.Sensor"/> is a row of <see cref="Places"/>.</summary>
    public IReadOnlyList<PointReading> Readings => readings ??= AtEveryLevel(places.RowCount, time);

    public ReadingNames Names { get; init; } = ReadingNames.Numbered;

    /// <summary>Null for sensors, whose readings all weigh the same.</summary>
    public ObservedSet? Set { get; init; }

    /// <summary>Takes every place at every level to the readings, which are linear between two levels.</summary>
    public SparseMatrix Timing => field ??= BetweenLevels();

    /// <summary>The place runs fastest.</summary>
    public static PointReading[] AtEveryLevel(int places, TimeGrid? time) =>
        [.. TimeGrid.LevelsOf(time).SelectMany(level => Enumerable.Range(0, places).Select(place => new PointReading(place, level)))];

    /// <summary>C = Timing × (I ⊗ Places), which takes the nodes of all levels to the readings.</summary>
    public SparseMatrix OnLevels() => Timing.Times(SparseMatrix.Identity((time?.Steps ?? 0) + 1).Kronecker(places));

    /// <summary>Readings as a field, with NaN at the nodes that are not read, which is everywhere if sensors observe.</summary>
    public double[] AtNodes(double[] values)
    {
        double[] nodal = [.. Enumerable.Repeat(double.NaN, places.ColumnCount * ((time?.Steps ?? 0) + 1))];
        for (var i = 0; i < values.Length && Set is not null; i++)
            nodal[(i / places.RowCount * places.ColumnCount) + Set.Nodes[i % places.RowCount]] = values[i];
        return nodal;
    }

    private SparseMatrix BetweenLevels()
    {
        var matrix = new SparseBuilder(Readings.Count, places.RowCount * ((time?.Steps ?? 0) + 1), 2 * Readings.Count);
        foreach (var (row, (sensor, at)) in Readings.Index())
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)sensor, (uint)places.RowCount);
            if (time is not null && !(Math.Abs((at / time.End) - 0.5) <= 0.5 + 1e-6))
                throw new InputException(
                    FormattableString.Invariant($"A reading at t = {at:G6} lies outside the times from 0 to {time.End:G6}."));
            var (step, later) = time?.Locate(at) ?? (0, 0);
            matrix.Add(row, (step * places.RowCount) + sensor, 1 - later);
            if (later > 0)
                matrix.Add(row, ((step + 1) * places.RowCount) + sensor, later);
        }

        return matrix.Build();
    }
}

/// <summary>The cells or facets whose nodes are read.</summary>
/// <param name="Nodes">The node of each place, ascending.</param>
/// <param name="Weights">∫ uv over the set, between those nodes, in the equation's units.</param>
/// <param name="Dimension">That of the set.</param>
/// <param name="Outside">The cells on which nothing is read; null unless a region is observed.</param>
internal sealed record ObservedSet(int[] Nodes, SparseMatrix Weights, int Dimension, Simplex[]? Outside);
