using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>What the fast path holds of a panel of replicates, one in each lane.</summary>
internal sealed class SpectralPanel(ReducedModel model, ForwardOperator forward)
{
    /// <summary>g.</summary>
    public Panel Data { get; } = new(forward.DataSize);

    /// <summary>O × noise, and later a workspace.</summary>
    public Panel Weighted { get; } = new(forward.ObservedCount);

    public double[] NoiseSquares { get; } = new double[Panel.Width];

    /// <summary>The products of the noise with the rows of the model's analysis.</summary>
    public Panel Analysis { get; } = new(model.AnalysisRows);

    /// <summary>A* of the noise, which a complete basis does not need.</summary>
    public Panel Adjoint { get; } = new(model.IsComplete ? 0 : forward.Size);

    /// <summary>C of that, and later of the error.</summary>
    public Panel Observed { get; } = new(forward.ObservedCount);

    /// <summary>The error u − e is the columns' combination with these coefficients, plus the outside filter times the adjoint.</summary>
    public Panel Errors { get; } = new(model.ColumnCount);

    public double[] OutsideFilters { get; } = new double[Panel.Width];
}
