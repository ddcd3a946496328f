using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Regularisation;

/// <summary>One set of real readings.</summary>
/// <param name="Readings">f, with a value for each row of C.</param>
/// <param name="Delta">The norm of their noise. Only Morozov's rule needs it.</param>
public sealed record Measurement(double[] Readings, double? Delta = null)
{
    /// <summary>The setting from which δ came, so that advice can speak of it.</summary>
    internal StatedNoise? StatedAs { get; init; }

    /// <summary>The deviation of each sensor's constant error, for the unknown inputs; null to find whether there is one.</summary>
    public double? Offset { get; init; }

    /// <summary>Values of u that were measured too, but are kept from the solve to judge it.</summary>
    internal MeasuredTruth? Truth { get; init; }

    /// <summary>Whether to look for reasons to doubt the result, which costs some ten factorisations for a solver's first solve.</summary>
    internal bool IsChecked { get; init; } = true;
}

/// <summary>A setting to which δ is proportional.</summary>
/// <param name="Name">Its name, such as data.sigma.</param>
/// <param name="Value">Its value.</param>
internal sealed record StatedNoise(string Name, double Value);

/// <summary>Measured values t of some linear function T of u. The error is ‖Tu − t‖/‖t‖, Euclidean.</summary>
internal sealed class MeasuredTruth
{
    private MeasuredTruth(SparseMatrix rows, double[] values) => (Rows, Values) = (rows, values);

    public SparseMatrix Rows { get; }

    public double[] Values { get; }

    /// <summary>Other values at the same places and times, such as those of another frame.</summary>
    public MeasuredTruth With(double[] values) => Of(Rows, values);

    /// <summary>Values that were measured at some points, one for each of their readings.</summary>
    public static MeasuredTruth At(PointObservation points, SimplexMesh mesh, TimeGrid? time, double[] values) =>
        Of(points.Matrix(mesh, time, points.ReadingsOver(time)), values);

    private static MeasuredTruth Of(SparseMatrix rows, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, rows.RowCount);
        return new MeasuredTruth(rows, values);
    }
}
