using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// An <see cref="ErrorProblem"/> in the coefficients of its <see cref="EnlargedBasis"/>: the tables that each replicate reads. The
/// noise's part outside the basis is given the eigenvalue 1.
/// </summary>
internal sealed class ReducedModel
{
    /// <summary>The places in <see cref="ExtraRows"/>.</summary>
    public const int OnesRow = 0, ExactRow = 1, MisfitRow = 2, MeanImageRow = 3, FirstConstraintRow = 4;

    public ReducedModel(SpectralBasis basis, Inversion inversion, CancellationToken cancellation)
    {
        var (forward, clean, problem) = (basis.Forward, inversion.Clean, new ErrorProblem(inversion));
        var enlarged = EnlargedBasis.Of(basis, problem, inversion, cancellation);
        (Values, ColumnCount, IsComplete) = (enlarged.Values, enlarged.Columns.Count, basis.IsComplete);
        Exact = enlarged.Coefficients(forward.V, problem.Exact);
        PriorSlope = clean.Origin?.Slope is null ? null : enlarged.Coefficients(forward.V, problem.PriorSlope);
        Lift = enlarged.Coefficients(forward.V, problem.Lift);
        MeanLift = enlarged.Coefficients(forward.V, problem.MeanLift);
        Misfit = enlarged.Coefficients(forward.Transposed, problem.Misfit);
        MeanImage = enlarged.Coefficients(forward.Transposed, problem.MeanImage);
        MisfitSquared = forward.DataGram.Inner(problem.Misfit, problem.Misfit);
        MisfitOnMeanImage = forward.DataGram.Inner(problem.Misfit, problem.MeanImage);
        MeanImageSquared = forward.DataGram.Inner(problem.MeanImage, problem.MeanImage);
        CleanSquared = forward.DataGram.Inner(clean.Data, clean.Data);
        CleanIntegral = forward.Integral(clean.Data);
        ReadingDefect = problem.Defect[forward.FreeCount..];
        Readings = new ColumnReadings(forward, enlarged.Columns, basis.Condensed, cancellation);
        ExtraRows = Extra(inversion, [problem.Ones, clean.Data, problem.Misfit, problem.MeanImage], cancellation);
        (ConstraintRows, ConstraintOffsets) = Constraints(enlarged.Columns, inversion.Reported, problem.Defect);

        ErrorForm = forward.Discretisation.HasOwnErrorNorm ? new ErrorForm(enlarged, forward.Discretisation.ErrorNorm, cancellation) : null;
        var isPlain = ErrorForm is null && forward.Discretisation.Layout?.Observed is not null
            && clean is { Origin: null, Known: { Target: null, Probes: [] } };
        Columns = isPlain ? null : enlarged.Columns;
    }

    /// <summary>The eigenvalues of the free columns, which come first; the constraints pin the others.</summary>
    public double[] Values { get; }

    public int ColumnCount { get; }

    public bool IsComplete { get; }

    /// <summary>The columns themselves, if each replicate's whole field is needed; null if the tables give all its numbers.</summary>
    public VectorSet? Columns { get; }

    /// <summary>Null where errors are measured in V itself, in which the columns are orthonormal.</summary>
    public ErrorForm? ErrorForm { get; }

    /// <summary>The coefficients of <see cref="ErrorProblem.Exact"/>.</summary>
    public double[] Exact { get; }

    /// <summary>The coefficients of <see cref="ErrorProblem.PriorSlope"/>; null unless the prior is the mean.</summary>
    public double[]? PriorSlope { get; }

    /// <summary>The coefficients of <see cref="ErrorProblem.Lift"/>.</summary>
    public double[] Lift { get; }

    /// <summary>The coefficients of <see cref="ErrorProblem.MeanLift"/>.</summary>
    public double[] MeanLift { get; }

    /// <summary>The coefficients of A* of <see cref="ErrorProblem.Misfit"/>.</summary>
    public double[] Misfit { get; }

    /// <summary>The coefficients of A* of <see cref="ErrorProblem.MeanImage"/>.</summary>
    public double[] MeanImage { get; }

    public double MisfitSquared { get; }

    public double MisfitOnMeanImage { get; }

    public double MeanImageSquared { get; }

    public double CleanSquared { get; }

    public double CleanIntegral { get; }

    /// <summary>f − Ce when there is no noise.</summary>
    public double[] ReadingDefect { get; }

    public ColumnReadings Readings { get; }

    /// <summary>
    /// Readings whose products with the noise are needed. For a partial basis they end with CA*z for each reported constraint z.
    /// </summary>
    public VectorSet ExtraRows { get; }

    public int AnalysisRows => ColumnCount + ExtraRows.Count;

    /// <summary>(z, A column) for each reported constraint z.</summary>
    public double[] ConstraintRows { get; }

    /// <summary>(z, g − Ae) for each reported constraint z, when there is no noise.</summary>
    public double[] ConstraintOffsets { get; }

    public long Bytes => Readings.Bytes + ExtraRows.Bytes + (8L * (ConstraintRows.Length + (6 * ColumnCount))) + (Columns?.Bytes ?? 0)
        + (ErrorForm?.Bytes ?? 0);

    private VectorSet Extra(Inversion inversion, double[][] data, CancellationToken cancellation)
    {
        var (forward, rows) = (inversion.Forward, new VectorSet(inversion.Forward.ObservedCount));
        foreach (var vector in data)
            vector.AsSpan(forward.FreeCount).CopyTo(rows.Add());
        var adjoint = new double[forward.Size];
        for (var j = 0; j < inversion.Reported.ReportedCount && !IsComplete; j++)
        {
            forward.ApplyAdjoint(inversion.Reported.Range[j], adjoint, cancellation);
            forward.C.Multiply(adjoint, rows.Add());
        }

        return rows;
    }

    private (double[] Rows, double[] Offsets) Constraints(VectorSet columns, Projector reported, double[] defect)
    {
        double[] rows = new double[reported.ReportedCount * ColumnCount], offsets = new double[reported.ReportedCount];
        for (var i = 0; i < offsets.Length; i++)
        {
            offsets[i] = Vectors.Dot(reported.Weights[i], defect);
            for (var j = 0; j < ColumnCount; j++)
                rows[(i * ColumnCount) + j] = Vectors.Dot(reported.Loads[i], columns[j]);
        }

        return (rows, offsets);
    }
}
