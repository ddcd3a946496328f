using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Mixed;

/// <summary>An observation's matrices in space and time.</summary>
/// <param name="C">Takes nodal values to readings.</param>
/// <param name="O">The inner product of readings, scaled: L² on an observed set, and for sensors the mean square, times T/τ.</param>
/// <param name="Measure">What O was divided by: the square of a norm in the user's units, over its scaled one.</param>
internal sealed record ObservedForms(SparseMatrix C, LinearMap O, double Measure)
{
    /// <summary>The unknown that each reading is; null where readings lie between nodes.</summary>
    public int[]? Unknowns { get; init; }

    /// <summary>C by its parts in space and in time; null unless sensors are read in time.</summary>
    public SensorMatrices? Sensors { get; init; }

    public static ObservedForms Of(ReadingRows rows, TimeGrid? time, Scales scales) =>
        rows.Set is { } set ? OnSet(set, rows.Places.ColumnCount, time, scales) : AtSensors(rows, time, scales);

    private static ObservedForms OnSet(ObservedSet set, int nodes, TimeGrid? time, Scales scales)
    {
        var (levels, measure) = ((time?.Steps ?? 0) + 1, scales.Measure(set.Dimension));
        var unknowns = TimeGrid.AtLevels(set.Nodes, nodes, 0, levels);
        return new(SparseMatrix.Selection(unknowns, nodes * levels), TimeGrid.Integrate(time, set.Weights.Scaled(1 / measure)), measure)
        {
            Unknowns = unknowns,
        };
    }

    private static ObservedForms AtSensors(ReadingRows rows, TimeGrid? time, Scales scales)
    {
        var measure = time is null ? 1 : scales.Time / time.End;
        var weight = 1 / (rows.Readings.Count * measure);
        return new(rows.OnLevels(), SparseMatrix.Identity(rows.Readings.Count).Scaled(weight), measure)
        {
            Sensors = time is null ? null : new SensorMatrices(rows.Places, rows.Timing, weight),
        };
    }
}
