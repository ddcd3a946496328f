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
    /// <summary>Outside the basis A*A is within a few per cent of 1, so each application gains about two digits.</summary>
    private const int KrylovDepth = 4;

    /// <summary>Ritz vectors below this value have converged, so new vectors do not couple with them.</summary>
    private const double Converged = 0.8;

    public static EnlargedBasis Of(SpectralBasis basis, ErrorProblem problem, Inversion inversion, CancellationToken cancellation)
    {
        var columns = basis.Columns.Prefix(basis.Values.Count(value => basis.IsComplete || value < Converged));
        var values = basis.Values[..columns.Count];
        if (!basis.IsComplete)
        {
            VectorSet seeds = Seeds(problem, inversion, cancellation), krylov = new(columns.Length), loose = new(columns.Length);
            for (var depth = 0; depth < KrylovDepth; depth++)
            {
                if (depth > 0)
                    basis.Filter(seeds, passes: 1, cancellation);
                basis.Orthonormalise(seeds, [basis.Pinned, columns, krylov], cancellation);
                krylov.Add(seeds);
            }

            for (var j = columns.Count; j < basis.Values.Length; j++)
                basis.Columns[j].CopyTo(loose.Add());
            basis.Orthonormalise(krylov, [basis.Pinned, columns, loose], cancellation);
            loose.Add(krylov);
            values = [.. values, .. basis.Diagonalise(loose, cancellation)];
            columns.Add(loose);
        }

        columns.Add(basis.Pinned);
        return new EnlargedBasis(values, columns);
    }

    /// <summary>The dot product of each column with toLoad × vector.</summary>
    public double[] Coefficients(LinearMap toLoad, double[] vector) => Columns.Dots(toLoad.Times(vector));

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
}
