using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>K from the singular system of a dense operator.</summary>
internal sealed class SingularPosterior(AssembledOperator forward) : Posterior(forward)
{
    public override double[]? Forms(double epsilon, SparseMatrix rows, CancellationToken cancellation)
    {
        var singular = forward.Singular(null, cancellation);
        return Array.ConvertAll(Indices.All(rows.RowCount), row => singular.Form(forward.Confined(rows.DenseRow(row)), epsilon));
    }

    protected override Diagonals? Invert(double epsilon, CancellationToken cancellation)
    {
        var singular = forward.Singular(null, cancellation);
        return Diagonals.Of(forward.Confined(singular.Variances(epsilon, cancellation)), singular.Complements(epsilon), error: 0);
    }
}
