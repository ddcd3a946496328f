using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// A spectral basis enlarged to hold every vector of an <see cref="ErrorProblem"/> that no replicate changes, and diagonalised again.
/// Only the noise then has a part outside it.
/// </summary>
/// <param name="Values">The eigenvalues of A*A on the first columns.</param>
/// <param name="Columns">Orthonormal in V: the eigenvectors, and then the columns that the projector's constraints pin.</param>
internal sealed record EnlargedBasis(double[] Values, VectorSet Columns)
{
    /// <summary>Outside the basis A*A is within a few per cent of a cluster, so an application for each gains about two digits.</summary>
    private const int KrylovDepth = 4;

    /// <summary>Ritz vectors below this share of every cluster have converged, so new vectors do not couple with them.</summary>
    private const double Converged = 0.8;

    /// <summary>A Ritz vector whose residual is this share of its value lies between two clusters.</summary>
    private const double MixedResidual = 0.1;

    public static EnlargedBasis Of(SpectralBasis basis, ErrorProblem problem, Inversion inversion, CancellationToken cancellation)
    {
        VectorSet columns = new(basis.Forward.Size), loose = new(basis.Forward.Size), krylov = new(basis.Forward.Size);
        for (var j = 0; j < basis.Values.Length; j++)
            basis.Columns[j].CopyTo(basis.IsComplete || basis.Values[j] < Converged * basis.Clusters.Min() ? columns.Add() : loose.Add());
        var seeds = Seeds(problem, inversion, cancellation);
        for (var depth = 0; depth < KrylovDepth * basis.Clusters.Length && !basis.IsComplete; depth++)
        {
            seeds = basis.Orthonormalise(
                seeds, depth == 0 ? [] : [basis.Clusters[depth % basis.Clusters.Length]], [basis.Pinned, columns, krylov], cancellation);
            krylov.Add(seeds);
        }

        loose.Add(basis.Orthonormalise(krylov, [], [basis.Pinned, columns, loose], cancellation));
        var (values, vectors) = basis.Diagonalise(loose, cancellation);
        if (basis is { IsComplete: false, Clusters.Length: > 1 })
            (values, vectors) = WithoutMixtures(basis.Forward, values, vectors, cancellation);
        double[] all = [.. basis.Values.AsSpan(0, columns.Count), .. values];
        columns.Add(vectors);
        columns.Add(basis.Pinned);
        return new EnlargedBasis(all, columns);
    }

    /// <summary>The dot product of each column with toLoad × vector.</summary>
    public double[] Coefficients(LinearMap toLoad, double[] vector)
    {
        double[] load = toLoad.Times(vector), coefficients = new double[Columns.Count];
        for (var j = 0; j < coefficients.Length; j++)
            coefficients[j] = Vectors.Dot(Columns[j], load);
        return coefficients;
    }

    private static VectorSet Seeds(ErrorProblem problem, Inversion inversion, CancellationToken cancellation)
    {
        var seeds = new VectorSet(inversion.Forward.Size);
        problem.Exact.CopyTo(seeds.Add());
        foreach (var data in (double[][])[problem.Misfit, problem.MeanImage, problem.Ones])
            inversion.Forward.ApplyAdjoint(data, seeds.Add(), cancellation);
        for (var j = 0; inversion.Reported != inversion.Projector && j < inversion.Reported.Rank; j++)
            inversion.Reported.Lifts[j].CopyTo(seeds.Add());
        if (inversion.Clean.Origin?.Slope is not null)
            problem.PriorSlope.CopyTo(seeds.Add());
        return seeds;
    }

    /// <summary>The last Krylov vectors mix two clusters. The seeds have next to nothing of them, but noise would be misfiltered.</summary>
    private static (double[] Values, VectorSet Vectors) WithoutMixtures(
        ForwardOperator forward, double[] values, VectorSet vectors, CancellationToken cancellation)
    {
        var (kept, columns, squares) = (new List<double>(), new VectorSet(forward.Size), new double[Panel.Width]);
        Panel block = new(forward.Size), load = new(forward.Size), image = new(forward.DataSize);
        for (var first = 0; first < vectors.Count; first += Panel.Width)
        {
            var count = vectors.Load(first, block);
            forward.ApplyNormal(block, image, load);
            load.Values.CopyTo(block.Values);
            forward.SolutionFactor(cancellation).Solve(block);
            block.Dots(load, squares);
            // ‖A*Aq − μq‖² = ‖A*Aq‖² − μ².
            for (var j = first; j < first + count; j++)
            {
                if (squares[j - first] - (values[j] * values[j]) > Math.Pow(MixedResidual * values[j], 2))
                    continue;
                kept.Add(values[j]);
                vectors[j].CopyTo(columns.Add());
            }
        }

        return ([.. kept], columns);
    }
}
