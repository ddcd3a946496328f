using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>K from the blocks of each level, in time linear in the levels.</summary>
internal sealed class LevelPosterior(SeparableOperator forward) : Posterior(forward)
{
    public override double[]? Forms(double epsilon, SparseMatrix rows, CancellationToken cancellation) =>
        IfAccurate(() => new LevelSystem(forward.Matrices, epsilon, cancellation))?.Forms(rows, cancellation);

    protected override Diagonals? Invert(double epsilon, CancellationToken cancellation)
    {
        if (IfAccurate(() => new LevelSystem(forward.Matrices, epsilon, cancellation)) is not { } system)
            return null;
        var (variances, complements) = system.Diagonals(cancellation);
        return Diagonals.Of(variances, complements, system.Error);
    }
}
