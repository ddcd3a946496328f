using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>What the fast path holds of a panel of replicates, one in each lane.</summary>
internal sealed class SpectralPanel(ReducedModel model, ForwardOperator forward)
{
    /// <summary>O × noise.</summary>
    public Panel Weighted { get; } = new(forward.ObservedCount);

    public double[] NoiseSquares { get; } = new double[Panel.Width];

    /// <summary>The products of the noise with the model's columns, and then with its extra rows.</summary>
    public Panel Analysis { get; } = new(model.AnalysisRows);

    /// <summary>A* of the noise, in the coordinates of <see cref="ColumnReadings"/>. A complete basis does not need it.</summary>
    public Panel Adjoint { get; } = new(model.IsComplete ? 0 : forward.ObservedCount);

    public double[] AdjointSquares { get; } = new double[Panel.Width];

    /// <summary>The workspace of <see cref="ColumnReadings"/>.</summary>
    public Panel Picked { get; } = new(model.IsComplete ? 0 : model.Readings.Rank);

    /// <summary>The error u − e is the columns' combination with these coefficients, plus the outside filter times the adjoint.</summary>
    public Panel Errors { get; } = new(model.ColumnCount);

    public double[] OutsideFilters { get; } = new double[Panel.Width];

    private Panel Field => field ??= new(forward.Size);

    /// <summary>A* of the noise at every unknown, valid until the next call.</summary>
    public Panel AdjointField(CancellationToken cancellation)
    {
        forward.Spread.Multiply(Weighted, Field);
        forward.SolutionFactor(cancellation).Solve(Field);
        return Field;
    }
}
