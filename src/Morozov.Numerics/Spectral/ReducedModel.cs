using Morozov.Numerics.Dense;
using Morozov.Numerics.Operators;
using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Spectral;

/// <summary>
/// A basis fitted to one exact solution e. Everything is written for the error d = u − e and the data g − Ae, which are as small
/// as the noise, so that nothing cancels at a low level. The basis is enlarged to hold every vector that does not change between
/// replicates; only the noise has a part outside it, and that part is given the eigenvalue 1.
/// </summary>
internal sealed class ReducedModel
{
    /// <summary>The rows of <see cref="Analysis"/> after those of the columns.</summary>
    public const int OnesRow = 0, ExactRow = 1, MisfitRow = 2, MeanImageRow = 3;

    private const int ExtraRows = 4;
    private const int SeedDepth = 4;

    // Ritz vectors below this have converged, so new vectors do not couple with them.
    private const double Converged = 0.8;

    public ReducedModel(SpectralBasis basis, Inversion inversion, CancellationToken cancellation)
    {
        var (forward, projector, exact) = (basis.Forward, inversion.Projector, inversion.Clean.Exact!);
        double[] defect = new double[forward.DataSize], misfit = new double[forward.DataSize], meanImage = new double[forward.DataSize];
        double[] lift = new double[forward.Size], meanLift = new double[forward.Size];
        forward.Apply(exact, defect);
        Vectors.Scale(defect, -1, defect);
        Vectors.AddScaled(defect, 1, inversion.Clean.Data);
        projector.Lift(defect, lift, misfit);
        if (projector.Rank > 0)
            Vectors.Scale(meanLift, 1 / Math.Sqrt(forward.ObservedMeasure), projector.Lifts[projector.Rank - 1]);
        forward.Apply(meanLift, meanImage);
        var ones = new double[forward.DataSize];
        ones.AsSpan(forward.FreeCount).Fill(1);

        (Values, var columns) = Enlarge(basis, Seeds(inversion, [misfit, meanImage, ones], cancellation), cancellation);
        columns.Add(basis.Pinned);
        ColumnCount = columns.Count;
        IsComplete = basis.IsComplete;
        Exact = Coefficients(columns, forward.Forms.Solution, exact);
        Lift = Coefficients(columns, forward.Forms.Solution, lift);
        MeanLift = Coefficients(columns, forward.Forms.Solution, meanLift);
        Misfit = Coefficients(columns, forward.Transposed, misfit);
        MeanImage = Coefficients(columns, forward.Transposed, meanImage);
        MisfitSquared = forward.DataGram.Inner(misfit, misfit);
        MisfitOnMeanImage = forward.DataGram.Inner(misfit, meanImage);
        MeanImageSquared = forward.DataGram.Inner(meanImage, meanImage);
        CleanSquared = forward.DataGram.Inner(inversion.Clean.Data, inversion.Clean.Data);
        CleanIntegral = forward.Integral(inversion.Clean.Data);
        (Analysis, Synthesis) = Observe(columns, forward, [ones, inversion.Clean.Data, misfit, meanImage]);
        (ConstraintRows, ConstraintOffsets) = Constraints(columns, inversion.Reported, defect);
    }

    /// <summary>The eigenvalues of the free columns, which come first; the constraints pin the others.</summary>
    public double[] Values { get; }

    public int ColumnCount { get; }

    public bool IsComplete { get; }

    /// <summary>The coefficients of e.</summary>
    public double[] Exact { get; }

    /// <summary>The coefficients of the least-norm d that meets the constraints when there is no noise.</summary>
    public double[] Lift { get; }

    /// <summary>What each unit of the noise's integral adds to <see cref="Lift"/>.</summary>
    public double[] MeanLift { get; }

    /// <summary>The coefficients of A* of the misfit: the data g − Ae that the lift leaves when there is no noise.</summary>
    public double[] Misfit { get; }

    /// <summary>The coefficients of A*A of the mean's lift.</summary>
    public double[] MeanImage { get; }

    public double MisfitSquared { get; }

    public double MisfitOnMeanImage { get; }

    public double MeanImageSquared { get; }

    public double CleanSquared { get; }

    public double CleanIntegral { get; }

    /// <summary>A row of observed values for each column, then the four extra rows.</summary>
    public double[] Analysis { get; }

    public int AnalysisRows => ColumnCount + ExtraRows;

    /// <summary>A row of the columns' values for each observed unknown.</summary>
    public double[] Synthesis { get; }

    /// <summary>(z, A column) for each reported constraint z.</summary>
    public double[] ConstraintRows { get; }

    /// <summary>(z, g − Ae) for each reported constraint z, when there is no noise.</summary>
    public double[] ConstraintOffsets { get; }

    public long Bytes => 8L * (Analysis.Length + Synthesis.Length + ConstraintRows.Length + (6 * ColumnCount));

    private static VectorSet Seeds(Inversion inversion, double[][] data, CancellationToken cancellation)
    {
        var seeds = new VectorSet(inversion.Forward.Size);
        inversion.Clean.Exact.CopyTo(seeds.Add());
        foreach (var vector in data)
            inversion.Forward.ApplyAdjoint(vector, seeds.Add(), cancellation);
        for (var j = 0; inversion.Reported != inversion.Projector && j < inversion.Reported.Rank; j++)
            inversion.Reported.Lifts[j].CopyTo(seeds.Add());
        return seeds;
    }

    /// <summary>Adds a short Krylov space of the seeds, and diagonalises it together with the basis's unconverged vectors.</summary>
    private static (double[] Values, VectorSet Columns) Enlarge(SpectralBasis basis, VectorSet seeds, CancellationToken cancellation)
    {
        VectorSet columns = new(seeds.Length), loose = new(seeds.Length);
        for (var j = 0; j < basis.Values.Length; j++)
            basis.Columns[j].CopyTo(basis.IsComplete || basis.Values[j] < Converged ? columns.Add() : loose.Add());
        var krylov = new VectorSet(seeds.Length);
        for (var depth = 0; depth < SeedDepth && !basis.IsComplete; depth++)
        {
            seeds = basis.Orthonormalise(seeds, Math.Min(depth, 1), [basis.Pinned, columns, krylov], cancellation);
            krylov.Add(seeds);
        }

        loose.Add(basis.Orthonormalise(krylov, 0, [basis.Pinned, columns, loose], cancellation));
        var (values, vectors) = basis.Diagonalise(loose, cancellation);
        double[] all = [.. basis.Values.AsSpan(0, columns.Count), .. values];
        columns.Add(vectors);
        return (all, columns);
    }

    private double[] Coefficients(VectorSet columns, SparseMatrix toLoad, double[] vector)
    {
        double[] load = new double[toLoad.RowCount], coefficients = new double[ColumnCount];
        toLoad.Multiply(vector, load);
        for (var j = 0; j < ColumnCount; j++)
            coefficients[j] = Vectors.Dot(columns[j], load);
        return coefficients;
    }

    private (double[] Analysis, double[] Synthesis) Observe(VectorSet columns, ForwardOperator forward, double[][] extraRows)
    {
        var count = forward.ObservedCount;
        double[] analysis = new double[AnalysisRows * count], synthesis = new double[count * ColumnCount];
        for (var j = 0; j < ColumnCount; j++)
        {
            Vectors.Gather(columns[j], forward.Forms.Observed, analysis.AsSpan(j * count));
            for (var i = 0; i < count; i++)
                synthesis[(i * ColumnCount) + j] = analysis[(j * count) + i];
        }

        for (var j = 0; j < ExtraRows; j++)
            extraRows[j].AsSpan(forward.FreeCount).CopyTo(analysis.AsSpan((ColumnCount + j) * count));
        return (analysis, synthesis);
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
